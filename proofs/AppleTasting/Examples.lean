import AppleTasting.Statements

/-! Each statement, applied to a game that meets its hypotheses. So none of them is vacuous. -/

namespace AppleTasting.Examples

/-- Three rounds, so that c = √(3T) = 3 is rational. The path is 1/2, -1/2, -3/2. -/
def fall : Nat → Rat := fun t => if t = 1 then 1 / 2 else -1

/-- The path is -1, 0, 1. -/
def climb : Nat → Rat := fun t => if t = 1 then -1 else 1

/-- Only round 1 is probed. -/
def Z : Coins := fun t => t = 1

theorem fall_bounded : Bounded fall 3 := fun t _ _ => by unfold fall; split <;> decide +kernel
theorem climb_bounded : Bounded climb 3 := fun t _ _ => by unfold climb; split <;> decide +kernel
theorem third : (0 : Rat) < 1 / 3 ∧ (1 / 3 : Rat) ≤ 1 := by decide +kernel
theorem root : (0 : Rat) < 3 ∧ (3 : Rat) ^ 2 = 3 * (3 : Nat) := by decide +kernel

example := lemma1 fall 3 Z (k := 1) (t := 3) (by decide +kernel) (by decide +kernel)
  (by decide +kernel) (by have : τ fall Z 3 = 4 := (by decide +kernel); omega)
example := lemma2 fall 3 Z fall_bounded
example := lemma3 fall 3 Z (ξ := fun _ => true) (n := 5)
example := lemma4 fall 3 (1 / 3) third (n := 5)
example := lemma5 fall 3 (1 / 3) fall_bounded third
example := lemma6 fall 3 (1 / 3) third
example := lemma7 climb 3 (1 / 3) climb_bounded third (by decide +kernel)
example := lemma8 fall 3 (1 / 3) fall_bounded third (by decide +kernel)
example := theorem1 fall 3 fall_bounded |>.1 (1 / 3) third
example := theorem1 fall 3 fall_bounded |>.2 3 root
example := theorem2 3 3 root (Proof.learner (1 / 3) third 3)
example := theorem3 3 3 root
example := algorithm1_is_a_learner 3 (1 / 3) third

-- A constant p has the potential u_t = 1/p + 3p(T - t + 1).
example := any_schedule fall 3 fall_bounded (m := 1 / 2) (by unfold Peak; decide +kernel)
  (H := 1 / 4) (p := fun _ => 1 / 3) (u := fun t => 7 - t) (by grind) (by decide +kernel)
  fun t _ _ => by obtain rfl | rfl | rfl : t = 1 ∨ t = 2 ∨ t = 3 := (by omega) <;> decide +kernel

end AppleTasting.Examples
