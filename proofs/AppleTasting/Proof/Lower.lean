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

/-- The first t rounds depend only on the first t signs. -/
theorem signs_past (π : Strategy α) {X X' : Coins} {t : Nat} (h : Agree t X X') :
    seen π (signs X) t = seen π (signs X') t ∧ (s (signs X) t : α) = s (signs X') t ∧
    sumOver .b π (signs X) t = sumOver .b π (signs X') t := by
  induction t with
  | zero => exact ⟨rfl, rfl, rfl⟩
  | succ t ih =>
    have ⟨h1, h2, h3⟩ := ih (h.mono (by omega))
    have h4 : (signs X (t + 1) : α) = signs X' (t + 1) := by
      simp only [signs, h (t + 1) (by omega) (by omega)]
    rw [s_succ, s_succ, sumOver_succ, sumOver_succ, seen, seen, A, A, Nat.add_sub_cancel]
    simp only [h1, h2, h3, h4, and_self]

/-- No strategy earns anything from fair signs, in the mean. -/
theorem earns_nothing (π : Strategy α) (T : Nat) :
    E (1 / 2) T (fun X => sumOver .b π (signs X) T) = 0 := by
  induction T with
  | zero => rfl
  | succ t ih =>
    rw [E_succ]
    refine Eq.trans (E_congr fun X => ?_) ih
    have past (z) := signs_past π (agree_set (Nat.lt_succ_self t) X z)
    simp only [sumOver_succ, A, Nat.add_sub_cancel, (past _).1, (past _).2.2]
    simp only [signs, set_same]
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
    have past (z) := (signs_past (α := α) (fun _ => .r) (agree_set (Nat.lt_succ_self t) X z)).2.1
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

/-- On fair signs, every strategy has mean regret at least E[max(0, S_T)]. -/
theorem strategy_ge (π : Strategy α) (T : Nat) :
    E (1 / 2) T (fun X => pos (s (signs X) T)) ≤ E (1 / 2) T fun X => regret π (signs X) T := by
  have := E_mono (n := T) fair (f := fun X => pos (s (signs X) T))
    (g := fun X => regret π (signs X) T + sumOver .b π (signs X) T) fun X => by
      have : (0 : α) ≤ N π (signs X) T := OrderedRing.natCast_nonneg
      grind [regret]
  rw [E_add, earns_nothing] at this
  grind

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

theorem theorem2 {T : Nat} {c : α} (hc : 0 < c ∧ c ^ 2 = 3 * T) (π : Learner α T) :
    ∃ x, Bounded x T ∧ c / 6 ≤ π.R x := by
  have ⟨X, worst⟩ := exists_ge_mean T fun X => π.R (signs X)
  have ⟨integrable, swapped⟩ := exchange π.chance (1 / 2) T
    (fun X ω => regret (π.strategy ω) (signs X) T) fun X => π.integrable _ (signs_bounded X T)
  have average := π.chance.mono _ _ (π.chance.const (c / 6)).1 integrable fun ω =>
    Std.le_trans (mean_pos_ge T hc) (strategy_ge (π.strategy ω) T)
  rw [(π.chance.const _).2, swapped] at average
  exact ⟨signs X, signs_bounded X T, Std.le_trans average worst⟩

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
