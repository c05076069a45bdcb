import AppleTasting.Statements

/-!
Each statement, applied to a game that meets its hypotheses. So none of them is vacuous.
Each example states its conclusion. Without that, Lean would accept it with a hypothesis left over.
-/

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

example : Rescue fall Z 3 3 :=
  lemma1 fall 3 Z (k := 1) (t := 3) (by decide +kernel) (by decide +kernel) (by decide +kernel)
    (by have : τ fall Z 3 = 4 := (by decide +kernel); omega)
example : depth fall Z 3 ≤ Q fall Z 3 + 1 := lemma2 fall 3 Z fall_bounded
example : min (Q fall Z 3) 5 ≤ minG fall Z Z 3 5 := lemma3 fall 3 Z (ξ := Z) (n := 5)
example : E₂ (1/3 : Rat) 3 5 (fun Z ξ => 𝕀 (minG fall Z ξ 3 5 = 2)) = (1 - 1/3)^2 * (1/3) :=
  (lemma4 fall 3 (1/3) third (n := 5)).2.1 2 (by decide)
example : E (1/3) 3 (fun Z => depth fall Z 3) ≤ 1/(1/3) := lemma5 fall 3 (1/3) fall_bounded third
example : Rsw (1/3) fall 3 ≤ 2 * (1/3) * 3 := (lemma6 fall 3 (1/3) third).2.2
example : R (1/3) climb 3 ≤ 3 * (1/3) * 3 :=
  (lemma7 climb 3 (1/3) climb_bounded third (by decide +kernel)).2
example : R (1/3) fall 3 ≤ 1/(1/3) + 3 * (1/3) * 3 :=
  (lemma8 fall 3 (1/3) fall_bounded third (by decide +kernel)).2
example : R (1/3) fall 3 ≤ 1/(1/3) + 3 * (1/3) * 3 := (theorem1 fall 3 fall_bounded).1 (1/3) third
example : R (1/3) fall 3 ≤ 2 * 3 := (theorem1 fall 3 fall_bounded).2 3 root

/-- Algorithm 1, with p = 1/3. -/
def π : Learner Rat 3 := Proof.learner (1/3) third 3

example : ∃ x, Bounded x 3 ∧ 3/6 ≤ π.R x := theorem2 3 3 root π
example : ∃ x, Bounded x 3 ∧ 3/6 ≤ π.R x := (theorem3 3 3 root).1 π
example : ∃ π : Learner Rat 3, π.R fall = R (1/3) fall 3 :=
  (algorithm1_is_a_learner 3 (1/3) third).elim fun _ ⟨_, _, same⟩ => ⟨_, same fall⟩

/-- Play b if the path so far is not negative. This looks at rewards that b would have hidden. -/
def leader : Informed Rat where
  A x t := if 0 ≤ s x (t - 1) then .b else .r
  past_only x y t same := by rw [s, s, Proof.sum_congr fun u h _ => same u h (by omega)]

example : ∃ x, Bounded x 3 ∧ 3/6 ≤ π.chance.E fun _ => leader.regret x 3 :=
  free_switching 3 3 root π.chance (fun _ => leader) fun _ _ => trivial

theorem rationals_archimedean : Archimedean Rat := fun a =>
  ⟨a.ceil.toNat, Std.le_trans Rat.le_ceil (Rat.intCast_le_intCast.2 (Int.self_le_toNat _))⟩

example : TendsTo (fun n => E₂ (1/3 : Rat) 3 n fun Z ξ => minG fall Z ξ 3 n) ((1 - 1/3)/(1/3)) :=
  (lemma4_limit fall 3 (1/3) rationals_archimedean third).2

example : ∃ π', originalRegret π' (fun _ => 1) (fun _ => (1/4 : Rat)) 3 =
    regret (algorithm1 Z) (fun _ => 1/4 - 1) 3 :=
  (reduction.1 (algorithm1 Z)).imp fun _ same =>
    (same _ _ 3 (fun _ _ _ => by decide +kernel) fun _ _ _ => by decide +kernel).2
example : ∃ π, originalRegret (fun _ => .b) (fun t => pos (-fall t)) (fun t => pos (fall t)) 3 =
    regret π fall 3 :=
  (reduction.2 fun _ => .b).imp fun _ same => (same fall 3 fall_bounded).2.2

-- At T = 10,000 no rational is √(3T), which lies between 173.2 and 173.3.
example : ∃ π : Learner Rat 10000, ∀ x, Bounded x 10000 → π.R x ≤ 2 * (1733/10) :=
  (upper_bound 10000 (1733/10) (by decide +kernel)).imp fun _ good x hx => (good x hx).2
example : ∀ π : Learner Rat 10000, ∃ x, Bounded x 10000 ∧ 1732/10/6 ≤ π.R x :=
  lower_bound 10000 (1732/10) (by decide +kernel)

example : A (headStart (1/4) Z) fall 2 =
    A (algorithm1 fun j => Z (1 + j)) (fun j => fall (1 + j)) 1 :=
  (head_start_waits fall Z (1/4) (w := 1) (by decide +kernel) 1 (by decide)).2 (by decide +kernel)

-- A constant p has the allowance u_t = 1/p + 3p(T - t + 1).
example : mean (fun _ => 1/3) 3 (fun Z => regretAgainst .b (headStart (1/4) Z) fall 3) ≤ 21/4 :=
  Std.le_trans (any_schedule fall 3 fall_bounded (m := 1/2) (by unfold Peak; decide +kernel)
    (H := 1/4) (p := fun _ => 1/3) (u := fun t => 7 - t) (by grind) (by decide +kernel)
    fun t _ _ => by obtain rfl | rfl | rfl : t = 1 ∨ t = 2 ∨ t = 3 := (by omega) <;> decide +kernel
  ).1 (by decide +kernel)

example : ∃ π : Learner Rat 100, ∀ x, Bounded x 100 →
    π.R x = Rhead (33/(33 + 1)) 19 x 100 ∧ π.R x ≤ 33 * (33/(33 + 1))^19 :=
  head_start_bound 100 (n := 19) (U := 33) (by decide +kernel)

-- The chance r = 1 - δ²/4 will do for every δ.
example : ∀ (α : Type) [OrderedField α] (T : Nat) (δ : α), 0 < δ ∧ δ ≤ 1 →
    ∀ π : Learner α T, ∃ x, Bounded x T ∧ δ * T * (1 - δ^2/4)^T - 2 ≤ π.R x :=
  fun _ _ T δ hδ => crash_bound T δ _ hδ <| by
    have := Proof.sq_le (Std.le_of_lt hδ.1) hδ.2
    have := Lean.Grind.OrderedRing.sq_nonneg (a := δ^2)
    grind

-- The two halves meet: the learner of the second has a sequence from the first.
example : ∃ (π : Learner Rat 10000) (x : Nat → Rat), 83 ≤ π.R x ∧ π.R x ≤ 170 :=
  have ⟨π, good⟩ := narrow_sandwich.2
  have ⟨x, bounded, bad⟩ := narrow_sandwich.1 π
  ⟨π, x, bad, (good x bounded).2⟩

-- Notebook 16 finds 86/72 by hand.
example : ∃ x, Bounded x 3 ∧ 86/72 - 2 ≤ π.R x :=
  (by decide +kernel : stickyMean 3 (fun y => pos (s y 3)) = (86/72 : Rat)) ▸ sticky_bound 3 π
-- That bound is negative. Seven rounds are enough for a positive one.
example : ∀ π : Learner Rat 7, ∃ x, Bounded x 7 ∧ 0 < π.R x := fun π =>
  (sticky_bound 7 π).imp fun _ bad => ⟨bad.1, Std.lt_of_lt_of_le (by decide +kernel) bad.2⟩

/-- The first whole number above √(6t). -/
def above (t : Nat) : Nat := (6 * t).sqrt + 1

theorem above_root (t : Nat) : 6 * t ≤ above t ^ 2 ∧ above t ≤ above (t + 1) := by
  have low := Nat.sqrt_le (6 * t)
  have high (t) : 6 * t < above t * above t := Nat.lt_succ_sqrt (6 * t)
  exact ⟨Nat.pow_two _ ▸ Nat.le_of_lt (high t),
    Nat.mul_self_lt_mul_self_iff.1 (by have := high (t + 1); omega)⟩

example : ∀ T (x : Nat → Rat), Bounded x T →
    mean (fun t => 1/(above t : Rat)) T (fun Z => regret (algorithm1 Z) x T) ≤ 2 * above T :=
  unknown_horizon (fun t => (above t : Rat)) fun t =>
    ⟨Rat.natCast_nonneg, by exact_mod_cast (above_root t).1, by exact_mod_cast (above_root t).2⟩

-- With the coins Z, Algorithm 1 plays r, b, b. So the watcher plays 0, 1, -1.
example : ((3 : Nat) - 1)/2 ≤ regret (algorithm1 Z) (fun t => ([0, 1, -1] : List Rat)[t - 1]!) 3 :=
  ((adaptive 3 (algorithm1 Z)).2 _ (by decide +kernel)).2

-- On `fall`, round 2 is lit. With every reward -1 and no probe, the skyline bound is an equality.
example : Rescue fall Z 3 2 :=
  ((exit_rule fall 3 Z).2 2 (by decide) (by decide +kernel)).2 (by decide +kernel)
example : depth fall Z 3 ≤ Q fall Z 3 := skyline_bound fall 3 Z fall_bounded
example : depth (fun _ => (-1 : Rat)) (fun _ => false) 3 = 3 ∧
    Q (fun _ => (-1 : Rat)) (fun _ => false) 3 = 3 := by decide +kernel
example : E (1/3 : Rat) 3 (fun Z => Q fall Z 3) ≤ (1 - 1/3)/(1/3) := wait_bound fall 3 (1/3) third

end AppleTasting.Examples
