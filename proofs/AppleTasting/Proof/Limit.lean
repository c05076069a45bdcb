import AppleTasting.Proof.Clock

/-! The limits in Lemma 4. Both come down to this: (1 - p)^n tends to 0. -/

namespace AppleTasting.Proof
open Lean.Grind

variable {α : Type} [OrderedField α] {p : α}

/-- Bernoulli's inequality, in the form (1 - p)^n ≤ 1/(1 + np). -/
theorem bernoulli (hp : 0 < p ∧ p ≤ 1) (n : Nat) :
    0 ≤ (1 - p) ^ n ∧ (1 - p) ^ n * (1 + n * p) ≤ 1 := by
  induction n with
  | zero => grind
  | succ n ih =>
    rw [cast_add, cast_one, Semiring.pow_succ]
    generalize (1 - p) ^ n = q at *
    have nonneg : 0 ≤ q * (1 - p) := mul_nonneg ih.1 (by grind)
    have lost : 0 ≤ q * p ^ 2 * (n + 1) :=
      mul_nonneg (mul_nonneg ih.1 OrderedRing.sq_nonneg) (by have := cast_nonneg (α := α) n; grind)
    grind

/-- Any multiple of (1 - p)^n is at most ε, once n ≥ a/(εp). -/
theorem power_vanishes (archimedean : Archimedean α) (hp : 0 < p ∧ p ≤ 1) {a ε : α} (ha : 0 ≤ a)
    (hε : 0 < ε) : ∃ n₀ : Nat, ∀ n, n₀ ≤ n → 0 ≤ (1 - p) ^ n * a ∧ (1 - p) ^ n * a ≤ ε := by
  have ⟨n₀, large⟩ := archimedean (a / (ε * p))
  refine ⟨n₀, fun n hn => ?_⟩
  have positive := OrderedRing.mul_pos hε hp.1
  have late : a ≤ ε * p * n := by
    have := mul_le (Std.le_of_lt positive) (Std.le_trans large (cast_le hn))
    rwa [show ε * p * (a / (ε * p)) = a by generalize ε * p = b at *; grind] at this
  have ⟨nonneg, small⟩ := bernoulli hp n
  generalize (1 - p) ^ n = q at *
  have := mul_le nonneg late
  have := mul_le (Std.le_of_lt hε) small
  have := mul_nonneg (Std.le_of_lt hε) nonneg
  exact ⟨mul_nonneg nonneg ha, by clear large; grind⟩

theorem lemma4_limit (x : Nat → α) (T : Nat) (archimedean : Archimedean α) (hp : 0 < p ∧ p ≤ 1) :
    TendsTo (fun n => E₂ p T n fun Z ξ => 𝕀 (minG x Z ξ T n = n)) 0 ∧
    TendsTo (fun n => E₂ p T n fun Z ξ => minG x Z ξ T n) ((1 - p) / p) := by
  simp only [(lemma4 x T hp _).2.2.1, (lemma4 x T hp _).2.2.2]
  have odds : 0 ≤ (1 - p) / p := by
    have := mul_nonneg (a := 1 - p) (by grind) (Std.le_of_lt (inverse hp.1).1)
    grind
  generalize (1 - p) / p = a at *
  refine ⟨fun ε hε => ?_, fun ε hε => ?_⟩
  · have ⟨n₀, small⟩ := power_vanishes archimedean hp (a := 1) (by grind) hε
    exact ⟨n₀, fun n hn => by have := small n hn; clear small; grind⟩
  · have ⟨n₀, small⟩ := power_vanishes archimedean hp odds hε
    exact ⟨n₀, fun n hn => by have := small n hn; clear small; grind⟩

end AppleTasting.Proof
