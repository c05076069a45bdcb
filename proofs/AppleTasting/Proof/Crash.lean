import AppleTasting.Proof.Forecast

/-! The crash bound. The rewards are δ until a coin shows 1, which has chance 1 - r in each round,
and they are -1 from then on. -/

namespace AppleTasting.Proof
open Lean.Grind

variable {α : Type} [OrderedField α] {δ r : α}

def crash (δ : α) (Z : Coins) : Nat → α
  | 0 => δ
  | t + 1 => if Z (t + 1) then -1 else crash δ Z t

theorem crash_past (Z : Coins) (z : Bool) (t u : Nat) (h : u ≤ t) :
    crash δ (Z.set (t + 1) z) u = crash δ Z u := by
  induction u <;> grind [crash, Coins.set]

/-- Either the crash has come, or every reward so far is δ. -/
theorem crash_cases (δ : α) (Z : Coins) (t : Nat) :
    crash δ Z t = -1 ∨ crash δ Z t = δ ∧ s (crash δ Z) t = δ * t := by
  induction t with
  | zero => grind [crash, s_zero]
  | succ t ih => rw [s_succ, crash, cast_add, cast_one]; grind

theorem crash_law : Linear (crash δ) (fun _ => 1 - r) (fun _ => r) (r - 1) where
  past := crash_past
  next Z t := by
    simp only [crash, set_same, crash_past Z _ t t (Nat.le_refl t)]
    grind

/-! ## No stretch pays -/

/-- While the forecast is positive, it falls by at least δ²/4 in each round. -/
theorem forecast_drops (hr : 0 ≤ r ∧ r * (1 + δ ^ 2 / 4) ≤ 1) {μ : α} (h : 0 < r * μ + (r - 1)) :
    r * μ + (r - 1) + δ ^ 2 / 4 ≤ μ := by
  have above : 0 ≤ μ + 1 := by
    have := mul_le (a := μ + 1) (b := 0) hr.1
    grind
  have := mul_le above hr.2
  have := mul_nonneg (OrderedRing.sq_nonneg (a := δ)) (Std.le_of_lt h)
  grind

/-- So after a forecast of μ ≥ 0, a stretch earns at most the area of a triangle, 2μ²/δ². -/
theorem crash_stretch (hδ : 0 < δ) (hr : 0 ≤ r ∧ r * (1 + δ ^ 2 / 4) ≤ 1) :
    NoStretchPays (fun _ => r) (r - 1) δ fun μ => 2 * (1 / δ ^ 2 * pos μ ^ 2) := by
  have square : 0 < δ ^ 2 := by have := OrderedRing.mul_pos hδ hδ; grind
  have ⟨positive, cancels⟩ := inverse square
  generalize 1 / δ ^ 2 = k at *
  have k0 := Std.le_of_lt positive
  have area (μ : α) : 0 ≤ k * pos μ ^ 2 := mul_nonneg k0 OrderedRing.sq_nonneg
  refine ⟨fun μ hμ => ?small, fun _ μ hμ => ?stays, fun _ μ _ => ?falls⟩
  case small =>
    have := mul_le k0 (sq_le (pos_nonneg μ) (show pos μ ≤ δ by grind [pos]))
    have := area μ
    rw [cancels] at *
    clear area
    grind
  case stays =>
    have := forecast_drops hr (μ := μ)
    clear area cancels
    grind
  case falls =>
    have drops := forecast_drops hr (μ := μ)
    have := area μ
    generalize r * μ + (r - 1) = ν at *
    clear area hr
    by_cases gains : 0 < ν
    · have drops := drops gains
      have squares : δ ^ 2 * ν / 2 + ν ^ 2 ≤ μ ^ 2 := by
        have := sq_le (by grind) drops
        have := OrderedRing.sq_nonneg (a := δ ^ 2 / 4)
        clear cancels
        grind
      have := mul_le k0 squares
      rw [show k * (δ ^ 2 * ν / 2 + ν ^ 2) = ν / 2 + k * ν ^ 2 by grind] at this
      rw [show pos ν = ν by grind [pos], show pos μ = μ by grind [pos]]
      clear cancels
      grind
    · rw [show pos ν = 0 by grind [pos]]
      clear cancels
      grind

/-! ## What hindsight earns -/

/-- With chance r^T there is no crash. -/
theorem crash_mean (T : Nat) : E (1 - r) T (fun Z => crash δ Z T + 1) = (δ + 1) * r ^ T := by
  induction T with
  | zero => simp only [E, mean, crash]; grind
  | succ t ih =>
    rw [show (δ + 1) * r ^ (t + 1) = r * ((δ + 1) * r ^ t) by rw [Semiring.pow_succ]; grind,
      ← ih, ← E_mul, E_succ]
    refine E_congr fun Z => ?_
    simp only [crash, set_same, crash_past Z _ t t (Nat.le_refl t)]
    clear ih
    grind

/-- If there is no crash, hindsight earns δT. -/
theorem crash_hindsight (hδ : 0 < δ) {T : Nat} (hp : Chances (fun _ => 1 - r) T) :
    δ * T * r ^ T ≤ E (1 - r) T fun Z => pos (s (crash δ Z) T) := by
  have each_game (Z) : δ * T * (crash δ Z T + 1) ≤ (δ + 1) * pos (s (crash δ Z) T) := by
    rcases crash_cases δ Z T with crashed | ⟨survived, path⟩
    · have := mul_nonneg (a := δ + 1) (by grind) (pos_nonneg (s (crash δ Z) T))
      rw [crashed]
      clear crashed
      grind
    · rw [survived, path, pos, if_pos (mul_nonneg (Std.le_of_lt hδ) (cast_nonneg T))]
      exact Std.le_of_eq (CommSemiring.mul_comm _ _)
  have bound : E (1 - r) T _ ≤ E (1 - r) T _ := mean_mono hp each_game
  rw [E_mul, E_mul, crash_mean] at bound
  clear each_game
  generalize r ^ T = q at *
  exact le_of_mul_le (c := δ + 1) (by grind) (by grind)

theorem crash_bound {T : Nat} (hδ : 0 < δ ∧ δ ≤ 1) (hr : 0 ≤ r ∧ r * (1 + δ ^ 2 / 4) ≤ 1)
    (π : Learner α T) : ∃ x, Bounded x T ∧ δ * T * r ^ T - 2 ≤ π.R x := by
  have hp : Chances (fun _ => 1 - r) T := fun _ _ _ => by
    have := mul_nonneg hr.1 (OrderedRing.sq_nonneg (a := δ))
    grind
  have range (Z t) : -1 ≤ crash δ Z t ∧ crash δ Z t ≤ δ := by
    rcases crash_cases δ Z t with h | ⟨h, _⟩ <;> rw [h] <;> grind
  have ⟨x, bounded, bad⟩ := hindsight_less_two crash_law hp (crash_stretch hδ.1 hr) range hδ.2 π
  have := crash_hindsight hδ.1 hp
  exact ⟨x, bounded, by rw [E] at this; clear range; generalize r ^ T = q at *; grind⟩

end AppleTasting.Proof
