import AppleTasting.Proof.Forecast

/-! The sticky bound. The first sign has mean 0, and each later one has 2/3 of the one before. -/

namespace AppleTasting.Proof

variable {α : Type} [OrderedField α]

def stickiness (t : Nat) : α := if t = 1 then 0 else 2 / 3

theorem flips_range (Z : Coins) (t : Nat) : (-1 : α) ≤ flips Z t ∧ flips Z t ≤ (1 : α) := by
  induction t <;> grind [flips]

theorem flips_past (Z : Coins) (z : Bool) (t u : Nat) (h : u ≤ t) :
    (flips (Z.set (t + 1) z) u : α) = flips Z u := by
  induction u <;> grind [flips, Coins.set]

theorem sticky_law :
    Linear (α := α) flips (fun t => if t = 1 then 1 / 2 else 1 / 6) stickiness 0 where
  past := flips_past
  next Z t := by
    simp only [flips, set_same, flips_past Z _ t t (Nat.le_refl t), stickiness]
    grind

/-- After a forecast of μ ≥ 0, a stretch earns at most μ·(2/3 + 4/9 + …) = 2μ. -/
theorem sticky_stretch : NoStretchPays (α := α) stickiness 0 1 fun μ => 2 * pos μ where
  small μ _ := by grind [pos]
  stays t μ _ := by unfold stickiness; split <;> grind
  falls t μ _ := by unfold stickiness; split <;> grind [pos]

theorem sticky_bound {T : Nat} (π : Learner α T) :
    ∃ x, Bounded x T ∧ stickyMean T (fun y => pos (s y T)) - 2 ≤ π.R x :=
  hindsight_less_two sticky_law (fun _ _ _ => by dsimp only; split <;> grind) sticky_stretch
    flips_range (Std.le_refl 1) π

end AppleTasting.Proof
