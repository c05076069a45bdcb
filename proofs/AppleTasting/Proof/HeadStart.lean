import AppleTasting.Proof.Schedule

/-! The head-start bound: the schedule bound for a rising rate, averaged over the head start. -/

namespace AppleTasting.Proof
open Lean.Grind

variable {α : Type} [OrderedField α]

/-! ## The rising rate -/

/-- Each round adds at most 6 to the square of the allowance. -/
theorem allowance_le {h : α} (h0 : 0 ≤ h) (k : Nat) :
    0 ≤ allowance h k ∧ allowance h k ^ 2 ≤ h ^ 2 + 6 * k := by
  induction k with
  | zero => grind [allowance]
  | succ k ih =>
    rw [allowance, cast_add, cast_one]
    generalize allowance h k = u at *
    have ⟨positive, le_one⟩ := inverse_is_chance (c := 3 + u) (by grind)
    have cancels := (inverse (c := 3 + u) (by grind)).2
    generalize 1 / (3 + u) = p at *
    rw [show (u + 3 * p) ^ 2 = u ^ 2 + 6 - 9 * (p * (2 - p)) by grind]
    have := mul_nonneg (a := p) (b := 2 - p) (by grind) (by grind)
    clear cancels
    grind

theorem rising_chances {h : α} (h0 : 0 ≤ h) (T : Nat) : Chances (rising h T) T := fun t _ _ =>
  have chance := inverse_is_chance (c := 3 + allowance h (T - t))
    (by have := (allowance_le h0 (T - t)).1; grind)
  ⟨Std.le_of_lt chance.1, chance.2⟩

/-- The rising rate meets both conditions of the schedule bound, with equality. -/
theorem rising_pays {h : α} (h0 : 0 ≤ h) (T : Nat) :
    Pays T (rising h T) fun t => allowance h (T + 1 - t) := fun t _ _ => by
  have cancels := (inverse (c := 3 + allowance h (T - t))
    (by have := (allowance_le h0 (T - t)).1; grind)).2
  simp only [show T + 1 - t = T - t + 1 by omega, Nat.add_sub_add_right, allowance, rising]
  generalize 1 / (3 + allowance h (T - t)) = p at *
  exact ⟨Std.le_refl _, Std.le_of_eq (by grind)⟩

/-- The schedule bound for the rising rate, with U in place of u_1 + 2. -/
theorem rising_bounds {x : Nat → α} {T : Nat} {m h H U : α} (hx : Bounded x T) (peak : Peak x T m)
    (h0 : 0 ≤ h) (H0 : 0 ≤ H) (hU : 2 ≤ U ∧ h ^ 2 + 6 * T ≤ (U - 2) ^ 2) :
    mean (rising h T) T (fun Z => regretAgainst .b (headStart H Z) x T) ≤ H + U - h ∧
    mean (rising h T) T (fun Z => regretAgainst .r (headStart H Z) x T) ≤
      𝕀 (H ≤ m) * (H + U - m) := by
  have start : allowance h T ≤ U - 2 :=
    le_of_sq_le (by grind) (Std.le_trans (allowance_le h0 T).2 hU.2)
  have ⟨b, r⟩ := any_schedule x T (H := H) (u := fun t => allowance h (T + 1 - t)) hx peak
    (rising_chances h0 T) (allowance_le h0 _).1 (rising_pays h0 T)
  simp only [Nat.add_sub_cancel, Nat.sub_self, allowance] at b r
  refine ⟨Std.le_trans b ?_, Std.le_trans r (mul_le ?_ ?_)⟩ <;> clear b r hU <;> grind [𝕀]

/-! ## The random head start -/

variable {r U : α} {f g : Nat → α} {n : Nat}

theorem overStart_const (a : α) : overStart r (fun _ => a) n = a := by
  induction n <;> grind [overStart]

theorem overStart_linear (a b : α) :
    overStart r (fun H => a * f H + b * g H) n = a * overStart r f n + b * overStart r g n := by
  induction n with
  | zero => rfl
  | succ n ih => simp only [overStart, ih]; clear ih; grind

theorem overStart_mono (hr : 0 ≤ r ∧ r ≤ 1) (h : ∀ H, H ≤ n → f H ≤ g H) :
    overStart r f n ≤ overStart r g n := by
  induction n with
  | zero => exact h 0 (Nat.le_refl 0)
  | succ n ih =>
    have := mul_le hr.1 (ih fun H _ => h H (by omega))
    have := mul_le (c := 1 - r) (by grind) (h (n + 1) (Nat.le_refl _))
    clear ih h
    grind [overStart]

/-- E[H] = n - U + U·r^n. The law of H is made for this. -/
theorem overStart_mean (odds : (1 - r) * U = r) (m : α) :
    overStart r (fun H => H + U - m) n = U * r ^ n + n - m := by
  induction n with
  | zero => rw [overStart]; grind
  | succ n ih =>
    rw [overStart, ih, Semiring.pow_succ, cast_add, cast_one]
    generalize r ^ n = q
    clear ih
    grind

/-- Every peak m gets the same bound, U·r^n. -/
theorem overStart_peak (hr : 0 ≤ r ∧ r ≤ 1) (odds : (1 - r) * U = r) {m : α} (hm : 0 ≤ m) :
    overStart r (fun H => 𝕀 ((H : α) ≤ m) * (H + U - m)) n ≤ U * r ^ n := by
  induction n with
  | zero => rw [overStart, cast_zero, 𝕀, if_pos hm]; clear odds; grind
  | succ n ih =>
    by_cases reached : ((n + 1 : Nat) : α) ≤ m
    · -- The path reaches every head start.
      refine Std.le_trans (overStart_mono (g := fun H => H + U - m) hr fun H h => ?_) ?_
      · rw [𝕀, if_pos (Std.le_trans (cast_le h) reached), Semiring.one_mul]
        exact Std.le_refl _
      · rw [overStart_mean odds]
        clear ih odds
        grind
    · -- It misses the highest, and then the learner never plays b.
      have := mul_le hr.1 ih
      rw [overStart, 𝕀, if_neg reached, Semiring.pow_succ]
      clear ih odds
      generalize r ^ n = q at *
      grind

/-- The learner draws a head start and, independently, the T coins of the rising rate. -/
def headStartLearner (hr : 0 ≤ r ∧ r ≤ 1) (n T : Nat) : Learner α T where
  Ω := Nat × Coins
  chance := {
    Integrable := fun _ => True
    E := fun f => overStart r (fun H => mean (rising (n : α) T) T fun Z => f (H, Z)) n
    const := fun a => ⟨trivial, by simp only [mean_const, overStart_const]⟩
    linear := fun a b _ _ _ _ => ⟨trivial, by simp only [mean_linear, overStart_linear]⟩
    mono := fun _ _ _ _ h => overStart_mono hr fun _ _ =>
      mean_mono (rising_chances (cast_nonneg n) T) fun _ => h _ }
  strategy := fun ω => headStart ω.1 ω.2
  integrable := fun _ _ => trivial

theorem head_start_bound (T n : Nat) (hU : 2 ≤ U ∧ (n : α) ^ 2 + 6 * T ≤ (U - 2) ^ 2) :
    ∃ π : Learner α T, ∀ x, Bounded x T →
      π.R x = Rhead (U / (U + 1)) n x T ∧ π.R x ≤ U * (U / (U + 1)) ^ n := by
  have ⟨hr, odds⟩ : (0 ≤ U / (U + 1) ∧ U / (U + 1) ≤ 1) ∧ (1 - U / (U + 1)) * U = U / (U + 1) := by
    have chance := inverse_is_chance (c := U + 1) (by grind)
    have : U + 1 ≠ 0 := by grind
    rw [show U / (U + 1) = 1 - 1 / (U + 1) by grind]
    exact ⟨by generalize 1 / (U + 1) = q at *; grind, by grind⟩
  generalize U / (U + 1) = r at *
  refine ⟨headStartLearner hr n T, fun x hx => ⟨rfl, ?_⟩⟩
  have ⟨m, peak⟩ := peak_exists x T
  have bounds (H : Nat) := rising_bounds hx peak (cast_nonneg n) (cast_nonneg H) hU
  have ⟨a, better⟩ := better_action x T
  show overStart r (fun H => mean _ T fun Z => regret (headStart (H : α) Z) x T) n ≤ _
  simp only [better]
  cases a with
  | b =>
    refine Std.le_trans (overStart_mono hr fun H _ => (bounds H).1) ?_
    rw [overStart_mean odds]
    clear bounds better odds
    grind
  | r =>
    exact Std.le_trans (overStart_mono hr fun H _ => (bounds H).2)
      (overStart_peak hr odds (peak.1 0 (by omega)))

end AppleTasting.Proof
