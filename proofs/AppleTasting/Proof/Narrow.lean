import AppleTasting.Proof.Crash
import AppleTasting.Proof.HeadStart

/-! The crash bound and the head-start bound, at T = 10,000. Each needs a large power of a fraction.
Clearing denominators leaves a claim about whole numbers, which Lean's kernel works out exactly. -/

namespace AppleTasting.Proof
open Lean.Grind

variable {α : Type} [OrderedField α]

/-- A power of a/b, with its denominator cleared. -/
theorem cleared {a b : Nat} {r : α} (hb : 0 < b) (hr : r * b = a) (k n : Nat) :
    (0 : α) < (b ^ n : Nat) ∧ (b ^ n : Nat) * (k * r ^ n) = ((a ^ n * k : Nat) : α) := by
  refine ⟨by have := cast_le (α := α) (Nat.pow_pos (n := n) hb); grind, ?_⟩
  rw [Semiring.natCast_mul, Semiring.natCast_pow, Semiring.natCast_pow, ← hr, CommSemiring.mul_pow]
  generalize r ^ n = q
  generalize (b : α) ^ n = d
  grind

theorem power_le (a b k m n : Nat) {r : α} (hb : 0 < b) (hr : r * b = a)
    (whole : a ^ n * k ≤ b ^ n * m) : k * r ^ n ≤ m := by
  have ⟨positive, same⟩ := cleared hb hr k n
  exact le_of_mul_le positive (by rw [same, ← Semiring.natCast_mul]; exact cast_le whole)

theorem le_power (a b k m n : Nat) {r : α} (hb : 0 < b) (hr : r * b = a)
    (whole : b ^ n * m ≤ a ^ n * k) : m ≤ k * r ^ n := by
  have ⟨positive, same⟩ := cleared hb hr k n
  exact le_of_mul_le positive (by rw [same, ← Semiring.natCast_mul]; exact cast_le whole)

/-- With δ = 0.0141 and r = 1 - 1/20000, the crash bound is 141·r^10000 - 2, which is 83.5. -/
theorem narrow_below (π : Learner α 10000) : ∃ x, Bounded x 10000 ∧ 83 ≤ π.R x := by
  have ⟨x, bounded, bad⟩ :=
    crash_bound (δ := 141 / 10000) (r := 19999 / 20000) (by grind) (by grind) π
  have value := le_power (α := α) 19999 20000 141 85 10000 (r := 19999 / 20000) (by decide)
    (by clear bad; grind) (by decide +kernel)
  generalize (19999 / 20000 : α) ^ 10000 = q at bad value
  exact ⟨x, bounded, by grind⟩

/-- With n = 190 and U = 312, the head-start bound is 169.9. -/
theorem narrow_above : ∃ π : Learner α 10000, ∀ x, Bounded x 10000 →
    π.R x = Rhead (312 / (312 + 1)) 190 x 10000 ∧ π.R x ≤ 170 := by
  have ⟨π, good⟩ := head_start_bound (U := (312 : α)) 10000 190 (by grind)
  have value := power_le (α := α) 312 313 312 170 190 (r := 312 / (312 + 1)) (by decide)
    (by clear good; grind) (by decide +kernel)
  generalize (312 / (312 + 1) : α) ^ 190 = q at good value
  exact ⟨π, fun x hx => ⟨(good x hx).1, by have := (good x hx).2; clear good; grind⟩⟩

end AppleTasting.Proof
