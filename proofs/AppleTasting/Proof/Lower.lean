import AppleTasting.Proof.Upper

/-! Theorem 2, by fair signs, and Theorem 3. -/

namespace AppleTasting.Proof
open Lean.Grind

variable {α : Type} [OrderedField α]

/-- The signs that the adversary's coins X show. -/
def signs (X : Coins) : Nat → α := fun t => if X t then 1 else -1

theorem signs_bounded (X : Coins) (T : Nat) : Bounded (signs X : Nat → α) T := by
  grind [Bounded, signs]

theorem fair : (0 : α) < 1 / 2 ∧ (1 / 2 : α) ≤ 1 := by grind

/-- A sum up to t reads only its first t terms. -/
theorem sum_congr {f g : Nat → α} {t : Nat} (h : ∀ u, 1 ≤ u → u ≤ t → f u = g u) :
    sum f t = sum g t := by
  induction t <;> grind [sum]

theorem signs_past {t u : Nat} (X : Coins) (z : Bool) (h : u ≤ t) :
    (signs (X.set (t + 1) z) u : α) = signs X u := by
  grind [signs, Coins.set]

/-- A strategy that obeys the protocol is one that might have seen more. -/
def informed (π : Strategy α) : Informed α where
  A := A π
  past_only x y t h := by
    have same (n) (hn : n ≤ t - 1) : seen π x n = seen π y n := by
      induction n with
      | zero => rfl
      | succ n ih => simp only [seen, ih (by omega), h (n + 1) (by omega) (by omega)]
    rw [A, A, same _ (Nat.le_refl _)]

/-- No strategy earns anything from fair signs, in the mean. -/
theorem earns_nothing (π : Informed α) (T : Nat) :
    E (1 / 2) T (fun X => sum (fun t => if π.A (signs X) t = .b then signs X t else 0) T) =
      (0 : α) := by
  induction T with
  | zero => rfl
  | succ t ih =>
    rw [E_succ]
    refine Eq.trans (E_congr fun X => ?_) ih
    have action (z u) (h : u ≤ t + 1) : π.A (signs (X.set (t + 1) z)) u = π.A (signs X) u :=
      π.past_only _ _ _ fun j _ _ => signs_past X z (by omega)
    have past (z) := sum_congr (α := α) (t := t)
      (f := fun u => if π.A (signs (X.set (t + 1) z)) u = .b then signs (X.set (t + 1) z) u else 0)
      fun u _ h => by rw [action z u (by omega), signs_past X z h]
    simp only [sum, past, action _ _ (Nat.le_refl _)]
    simp only [signs, set_same]
    clear ih past action
    grind

/-- The mean of a polynomial in S_T, from E[S_T] = 0, E[S_T²] = T and E[S_T⁴] = 3T² - 2T. -/
theorem moments (T : Nat) (a b d e : α) :
    E (1 / 2) T (fun X => a + b * s (signs X) T + d * s (signs X) T ^ 2 + e * s (signs X) T ^ 4) =
      a + d * T + e * (3 * (T : α) ^ 2 - 2 * T) := by
  induction T generalizing a d with
  | zero => simp only [E, mean, s_zero]; grind
  | succ t ih =>
    rw [E_succ]
    refine Eq.trans (E_congr fun X => ?_) ((ih (a + d + e) (d + 6 * e)).trans (by grind))
    have past (z) : (s (signs (X.set (t + 1) z)) t : α) = s (signs X) t :=
      sum_congr fun _ _ h => signs_past X z h
    simp only [s_succ, past]
    simp only [signs, set_same]
    clear ih past
    grind

/-- This does the work of Hölder's inequality: 2c³|y| ≥ 3c²y² - y⁴. -/
theorem quartic_le {c : α} (hc : 0 < c) (y : α) :
    2 * c ^ 3 * y + 3 * c ^ 2 * y ^ 2 - y ^ 4 ≤ 4 * c ^ 3 * pos y := by
  have key (a : α) (ha : 0 ≤ a) : 0 ≤ a * (a - c) ^ 2 * (a + 2 * c) :=
    OrderedRing.mul_nonneg (OrderedRing.mul_nonneg ha OrderedRing.sq_nonneg) (by grind)
  unfold pos
  split
  · have := key y ‹_›; clear key; grind
  · have := key (-y) (by grind); clear key; grind

theorem mean_pos_ge (T : Nat) {c : α} (hc : 0 < c ∧ c ^ 2 = 3 * T) :
    c / 6 ≤ E (1 / 2) T fun X => pos (s (signs X) T) := by
  have ⟨positive, root⟩ := hc
  have bound := E_mono (n := T) fair (g := fun X => 4 * c ^ 3 * pos (s (signs X) T))
    (f := fun X => 0 + 2 * c ^ 3 * s (signs X) T + 3 * c ^ 2 * s (signs X) T ^ 2 +
      -1 * s (signs X) T ^ 4)
    fun X => by have := quartic_le positive (s (signs X) T); clear hc root; grind
  have value :
      0 + 3 * c ^ 2 * T + -1 * (3 * (T : α) ^ 2 - 2 * T) = 4 * c ^ 3 * (c / 6) + 2 * T := by
    clear bound; grind
  rw [moments, E_mul, value] at bound
  have : (0 : α) ≤ T := OrderedRing.natCast_nonneg
  clear hc root value
  have cube := OrderedRing.mul_pos (OrderedRing.mul_pos positive positive) positive
  exact (Field.IsOrdered.mul_le_mul_iff_of_pos_left (c := 4 * c ^ 3) (by grind)).1 (by grind)

/-- On fair signs, every strategy has mean regret E[max(0, S_T)], before it pays for switches. -/
theorem mean_regret (π : Informed α) (T : Nat) :
    E (1 / 2) T (fun X => π.regret (signs X) T) = E (1 / 2) T fun X => pos (s (signs X) T) := by
  rw [← Semiring.add_zero (E (1 / 2) T fun X => π.regret (signs X) T), ← earns_nothing π T, ← E_add]
  exact E_congr fun X => by grind [Informed.regret]

/-- A mean over coins is a finite sum, so it can be taken before or after any expectation. -/
theorem exchange {Ω : Type} (P : Chance α Ω) (p : α) (n : Nat) (f : Coins → Ω → α)
    (h : ∀ X, P.Integrable (f X)) :
    P.Integrable (fun ω => E p n (f · ω)) ∧
      P.E (fun ω => E p n (f · ω)) = E p n fun X => P.E (f X) := by
  induction n generalizing f with
  | zero => exact ⟨h _, rfl⟩
  | succ n ih =>
    have step (X : Coins) :=
      P.linear (1 - p) p _ _ (h (X.set (n + 1) false)) (h (X.set (n + 1) true))
    have ⟨integrable, swapped⟩ := ih _ fun X => (step X).1
    exact ⟨integrable, swapped.trans (E_congr fun X => (step X).2)⟩

/-- Some outcome is at least the mean. -/
theorem exists_ge_mean (n : Nat) (f : Coins → α) : ∃ X, E (1 / 2) n f ≤ f X := by
  induction n generalizing f with
  | zero => exact ⟨_, Std.le_refl _⟩
  | succ n ih =>
    have ⟨X, h⟩ :=
      ih fun X => (1 - 1 / 2) * f (X.set (n + 1) false) + 1 / 2 * f (X.set (n + 1) true)
    rw [← E_succ] at h
    clear ih
    by_cases f (X.set (n + 1) false) ≤ f (X.set (n + 1) true)
    · exact ⟨X.set (n + 1) true, by grind⟩
    · exact ⟨X.set (n + 1) false, by grind⟩

/-- The lower bound, for any loss that is at least the regret with free switches. -/
theorem lower_bound {T : Nat} {c : α} (hc : 0 < c ∧ c ^ 2 = 3 * T) {Ω : Type} (P : Chance α Ω)
    (π : Ω → Informed α) (loss : (Nat → α) → Ω → α) (h : ∀ x, Bounded x T → P.Integrable (loss x))
    (ge : ∀ x ω, (π ω).regret x T ≤ loss x ω) : ∃ x, Bounded x T ∧ c / 6 ≤ P.E (loss x) := by
  have ⟨X, worst⟩ := exists_ge_mean T fun X => P.E (loss (signs X))
  have ⟨integrable, swapped⟩ :=
    exchange P (1 / 2) T (fun X => loss (signs X)) fun X => h _ (signs_bounded X T)
  have average := P.mono _ _ (P.const (c / 6)).1 integrable fun ω =>
    Std.le_trans (mean_pos_ge T hc) (mean_regret (π ω) T ▸ E_mono fair fun X => ge (signs X) ω)
  rw [(P.const _).2, swapped] at average
  exact ⟨signs X, signs_bounded X T, Std.le_trans average worst⟩

theorem theorem2 {T : Nat} {c : α} (hc : 0 < c ∧ c ^ 2 = 3 * T) (π : Learner α T) :
    ∃ x, Bounded x T ∧ c / 6 ≤ π.R x :=
  lower_bound hc π.chance (fun ω => informed (π.strategy ω)) _ π.integrable fun x ω => by
    have : (0 : α) ≤ N (π.strategy ω) x T := OrderedRing.natCast_nonneg
    show pos (s x T) - sumOver .b (π.strategy ω) x T ≤ _
    grind [regret]

/-- Algorithm 1 is a learner. Its randomness is its T coins. -/
def learner (p : α) (hp : 0 < p ∧ p ≤ 1) (T : Nat) : Learner α T where
  Ω := Coins
  chance := {
    Integrable := fun _ => True
    E := E p T
    const := fun a => ⟨trivial, E_const a⟩
    linear := fun a b _ _ _ _ => ⟨trivial, mean_linear a b⟩
    mono := fun _ _ _ _ h => E_mono hp h }
  strategy := algorithm1
  integrable := fun _ _ => trivial

theorem theorem3 {T : Nat} {c : α} (hc : 0 < c ∧ c ^ 2 = 3 * T) :
    (∀ π : Learner α T, ∃ x, Bounded x T ∧ c / 6 ≤ π.R x) ∧
    (∃ π : Learner α T, ∀ x, Bounded x T → π.R x = R (1 / c) x T ∧ π.R x ≤ 2 * c) :=
  ⟨theorem2 hc, learner (1 / c) (tuned T hc) T, fun x hx => ⟨rfl, (theorem1 x T hx).2 c hc⟩⟩

end AppleTasting.Proof
