import AppleTasting.Proof.Schedule

/-! The anytime bound, from the schedule bound. Here c t stands for √(6t), and p_t is 1/c t. -/

namespace AppleTasting.Proof
open Lean.Grind

variable {α : Type} [OrderedField α]

/-- This does the work of √(6t) + 3/√(6t + 6) ≤ √(6t + 6), with a ≤ √(6t) and q ≤ 3/√(6t + 6). -/
theorem root_step {a q t : α} (ht : 0 ≤ t) (ha : a ^ 2 ≤ 6 * t) (hq : q ^ 2 * (6 * t + 6) ≤ 9) :
    (a + q) ^ 2 ≤ 6 * t + 6 := by
  have square : 0 ≤ q ^ 2 := OrderedRing.sq_nonneg
  have cross : 2 * a * q ≤ 6 - q ^ 2 := by
    refine le_of_sq_le (by have := mul_nonneg square ht; grind) ?_
    have := mul_le square ha
    have := mul_nonneg square square
    grind
  grind

variable {c : Nat → α} (hc : ∀ t, 0 ≤ c t ∧ 6 * t ≤ c t ^ 2 ∧ c t ≤ c (t + 1))
include hc

theorem one_le_root {t : Nat} (h1 : 1 ≤ t) : 1 ≤ c t := by
  have := cast_le (α := α) h1
  have ⟨nonneg, large, _⟩ := hc t
  exact le_of_sq_le nonneg (by clear hc; grind)

theorem root_mono {t T : Nat} (h : t ≤ T) : c t ≤ c T := by
  induction h with
  | refl => exact Std.le_refl _
  | step _ ih => exact Std.le_trans ih (hc _).2.2

/-- The probes cost at most √(6T) in all. -/
theorem probes_cost (T : Nat) : (3 * sum (fun t => 1 / c t) T) ^ 2 ≤ 6 * T := by
  induction T with
  | zero => rw [sum, cast_zero]; clear hc; grind
  | succ t ih =>
    have cancels := (inverse (c := c (t + 1)) (by have := one_le_root hc (t := t + 1); grind)).2
    have small := mul_le (OrderedRing.sq_nonneg (a := 3 * (1 / c (t + 1)))) (hc (t + 1)).2.1
    rw [sum]
    generalize 1 / c (t + 1) = p at *
    clear hc
    rw [show (3 * p) ^ 2 * c (t + 1) ^ 2 = 9 by grind] at small
    rw [cast_add, cast_one] at small ⊢
    have := root_step (q := 3 * p) (cast_nonneg t) ih (by clear cancels; grind)
    clear cancels
    grind

theorem unknown_horizon (x : Nat → α) (T : Nat) (hx : Bounded x T) :
    mean (fun t => 1 / c t) T (fun Z => regret (algorithm1 Z) x T) ≤ 2 * c T := by
  have chances : Chances (fun t => 1 / c t) T := fun t h1 _ =>
    have h := inverse_is_chance (one_le_root hc h1)
    ⟨Std.le_of_lt h.1, h.2⟩
  -- No rate is under 1/c T, so c T pays for a fall.
  have fall (t) (h1 : 1 ≤ t) (ht : t ≤ T) : 1 ≤ 1 / c t * c T := by
    have := mul_le (chances t h1 ht).1 (root_mono hc ht)
    rwa [(inverse (by have := one_le_root hc h1; clear hc; grind)).2] at this
  have bound := any_rates x T hx chances (hc T).1 fall
  have cost := le_of_sq_le (hc T).1 (Std.le_trans (probes_cost hc T) (hc T).2.1)
  clear hc fall
  grind

end AppleTasting.Proof
