import AppleTasting.Proof.Lower

/-!
No blind stretch pays: the argument that sticky signs and the crash share.

In both, the next reward has a mean that is linear in the last one. So a learner's best forecast is
the last reward that it saw, carried forward. In the mean, it earns what it forecasts. If no stretch
is ever forecast to earn more than 2, then its earnings less its switches have a mean of at most 2.
-/

namespace AppleTasting.Proof
open Lean.Grind

variable {α : Type} [OrderedField α] (π : Strategy α) (a : Nat → α) (b : α)

/-- The forecast of x_t, from what π has seen by the end of round t. It knows x_0. -/
def forecast (x : Nat → α) : Nat → α
  | 0 => x 0
  | t + 1 => if A π x (t + 1) = .r then x (t + 1) else a (t + 1) * forecast x t + b

/-! ## In each game, the forecast earnings pass the switches by at most 2 -/

/-- After a forecast of μ ≤ top, the rest of a stretch is forecast to earn at most W μ ≤ 2. -/
structure NoStretchPays (top : α) (W : α → α) : Prop where
  small : ∀ μ, μ ≤ top → 0 ≤ W μ ∧ W μ ≤ 2
  stays : ∀ t μ, μ ≤ top → a t * μ + b ≤ top
  falls : ∀ t μ, μ ≤ top → a t * μ + b + W (a t * μ + b) ≤ W μ

variable {a b}

/-- In rounds of r the forecast is right. So the left side is the sum of the forecasts over the
rounds of b, less the switches. -/
theorem forecast_net {top : α} {W : α → α} (h : NoStretchPays a b top W) {x : Nat → α}
    (hx : ∀ t, x t ≤ top) (T : Nat) :
    s (forecast π a b x) T - sumOver .r π x T - N π x T ≤ 2 := by
  have below (t) : forecast π a b x t ≤ top := by
    induction t with
    | zero => exact hx 0
    | succ t ih =>
      rw [forecast]
      split
      · exact hx _
      · exact h.stays _ _ ih
  -- Add what is still to be won: W during a stretch, and otherwise 2, less the switch to b.
  have potential (t) : s (forecast π a b x) t - sumOver .r π x t - N π x t +
      (if A π x t = .r then 1 else W (forecast π a b x t)) ≤ 2 := by
    induction t with
    | zero =>
      have := h.small _ (below 0)
      simp only [s_zero, sumOver_zero, N, Nat.zero_sub, count_zero]
      clear below hx
      grind
    | succ t ih =>
      have := h.small _ (below t)
      have := h.falls (t + 1) _ (below t)
      rw [s_succ, sumOver_succ, N_succ, forecast]
      clear below hx
      revert ih
      cases A π x t <;> cases A π x (t + 1) <;> simp [𝕀] <;> grind
  have := potential T
  have := h.small _ (below T)
  clear potential below hx
  grind

/-! ## In the mean, the forecast is right -/

/-- The rewards x Z are drawn by coins Z with the chances p, one coin a round.
Given the past, x_t has the mean a_t·x_(t-1) + b. -/
structure Linear (x : Coins → Nat → α) (p a : Nat → α) (b : α) : Prop where
  past : ∀ Z z t u, u ≤ t → x (Z.set (t + 1) z) u = x Z u
  next : ∀ (Z : Coins) t, (1 - p (t + 1)) * x (Z.set (t + 1) false) (t + 1) +
    p (t + 1) * x (Z.set (t + 1) true) (t + 1) = a (t + 1) * x Z t + b

variable {x : Coins → Nat → α} {p : Nat → α} (law : Linear x p a b)
include law

theorem seen_past (Z : Coins) (z : Bool) {t u : Nat} (h : u ≤ t) :
    seen π (x (Z.set (t + 1) z)) u = seen π (x Z) u :=
  seen_congr π fun j _ _ => law.past Z z t j (by omega)

theorem forecast_past (Z : Coins) (z : Bool) {t u : Nat} (h : u ≤ t) :
    forecast π a b (x (Z.set (t + 1) z)) u = forecast π a b (x Z) u := by
  induction u with
  | zero => exact law.past Z z t 0 h
  | succ u ih =>
    simp only [forecast, A, Nat.add_sub_cancel, seen_past π law Z z (Nat.le_of_succ_le h),
      ih (by omega), law.past Z z t _ h]

/-- The forecast's error has mean 0, even if it is weighted by a function g of what has been seen.
This says that the forecast is a conditional mean. -/
theorem unbiased (t : Nat) (g : History α → α) :
    mean p t (fun Z => g (seen π (x Z) t) * (x Z t - forecast π a b (x Z) t)) = 0 := by
  induction t generalizing g with
  | zero => simp only [mean, forecast]; grind
  | succ t ih =>
    -- A round of r leaves no error. A round of b multiplies the old one by a, in the mean.
    rw [mean, ← ih fun past => if π past = .r then 0 else g (none :: past) * a (t + 1)]
    refine mean_congr fun Z => ?_
    have next := law.next Z t
    simp only [seen, forecast, A, Nat.add_sub_cancel, seen_past π law Z _ (Nat.le_refl t),
      forecast_past π law Z _ (Nat.le_refl t)]
    clear ih
    by_cases looks : π (seen π (x Z) t) = .r <;> simp only [looks, if_true, if_false] <;> grind

theorem errors_cancel (T : Nat) :
    mean p T (fun Z => s (x Z) T - s (forecast π a b (x Z)) T) = 0 := by
  induction T with
  | zero => simp only [mean, s_zero]; grind
  | succ t ih =>
    have earlier : mean p (t + 1) (fun Z => s (x Z) t - s (forecast π a b (x Z)) t) = 0 := by
      rw [mean, ← ih]
      refine mean_congr fun Z => ?_
      simp only [s, sum_congr fun u _ h => law.past Z _ t u h,
        sum_congr fun u _ (h : u ≤ t) => forecast_past π law Z _ h]
      clear ih
      grind
    have latest := unbiased π law (t + 1) fun _ => 1
    have split (Z) : s (x Z) (t + 1) - s (forecast π a b (x Z)) (t + 1) =
        s (x Z) t - s (forecast π a b (x Z)) t +
          1 * (x Z (t + 1) - forecast π a b (x Z) (t + 1)) := by
      rw [s_succ, s_succ]
      clear ih earlier latest
      grind
    rw [mean_congr split, mean_add, earlier, latest, Semiring.add_zero]

/-- So every learner is within 2 of what hindsight earns, on one of these sequences. -/
theorem hindsight_less_two {T : Nat} {top : α} {W : α → α} (hp : Chances p T)
    (h : NoStretchPays a b top W) (range : ∀ Z t, -1 ≤ x Z t ∧ x Z t ≤ top) (top_le : top ≤ 1)
    (π : Learner α T) : ∃ y, Bounded y T ∧ mean p T (fun Z => pos (s (x Z) T)) - 2 ≤ π.R y := by
  have bounded (Z) : Bounded (x Z) T := fun t _ _ =>
    ⟨(range Z t).1, Std.le_trans (range Z t).2 top_le⟩
  have forced (σ : Strategy α) :
      mean p T (fun Z => pos (s (x Z) T)) - 2 ≤ mean p T fun Z => regret σ (x Z) T := by
    have each_game (Z) : pos (s (x Z) T) ≤
        regret σ (x Z) T + (s (x Z) T - s (forecast σ a b (x Z)) T) + 2 := by
      have := forecast_net σ h (fun t => (range Z t).2) T
      have := s_split (x Z) σ T
      clear range bounded
      grind [regret]
    have := mean_mono hp each_game
    rw [mean_add, mean_add, errors_cancel σ law, mean_const] at this
    clear range bounded each_game
    grind
  have ⟨Z, bad⟩ := some_outcome_forces π.chance hp (fun Z ω => regret (π.strategy ω) (x Z) T)
    (fun Z => π.integrable _ (bounded Z)) fun ω => forced (π.strategy ω)
  exact ⟨x Z, bounded Z, bad⟩

end AppleTasting.Proof
