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

theorem signs_past {t u : Nat} (X : Coins) (z : Bool) (h : u ≤ t) :
    (signs (X.set (t + 1) z) u : α) = signs X u := by
  grind [signs, Coins.set]

/-- A strategy that obeys the protocol is one that might have seen more. -/
def informed (π : Strategy α) : Informed α where
  A := A π
  past_only _ _ _ h := congrArg π (seen_congr π fun u h1 _ => h u h1 (by omega))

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

/-- The mean of the quartic, at any scale k > 0. -/
theorem quartic_mean (T : Nat) {k : α} (hk : 0 < k) :
    3 * k ^ 2 * T - 3 * (T : α) ^ 2 ≤ 4 * k ^ 3 * E (1 / 2) T fun X => pos (s (signs X) T) := by
  have bound := E_mono (n := T) fair (g := fun X => 4 * k ^ 3 * pos (s (signs X) T))
    (f := fun X => 0 + 2 * k ^ 3 * s (signs X) T + 3 * k ^ 2 * s (signs X) T ^ 2 +
      -1 * s (signs X) T ^ 4)
    fun X => by have := quartic_le hk (s (signs X) T); grind
  rw [moments, E_mul] at bound
  have := cast_nonneg (α := α) T
  grind

theorem mean_pos_ge (T : Nat) {c : α} (hc : c ^ 2 ≤ 3 * T) :
    c / 6 ≤ E (1 / 2) T fun X => pos (s (signs X) T) := by
  by_cases positive : 0 < c
  case neg =>
    have := E_mono (n := T) fair fun X => pos_nonneg (α := α) (s (signs X) T)
    rw [E_const] at this
    grind
  -- The best scale is √(3T), which the field may lack. The scale k = 3T/c is just above it.
  obtain ⟨k, scale⟩ : ∃ k, c * k = 3 * T := ⟨3 * T / c, by grind⟩
  have above : c ≤ k := le_of_mul_le positive (by rw [scale]; grind)
  have hk : 0 < k := by grind
  have large : 3 * T ≤ k ^ 2 := by
    have := mul_le (Std.le_of_lt hk) above
    rw [← scale]
    clear scale
    grind
  refine le_of_mul_le (c := 4 * k ^ 3) ?_ (Std.le_trans ?_ (quartic_mean T hk))
  · have := OrderedRing.mul_pos (OrderedRing.mul_pos hk hk) hk
    clear scale
    grind
  · rw [show 4 * k ^ 3 * (c / 6) = 2 * k ^ 2 * T by grind]
    have := mul_le (cast_nonneg T) large
    clear scale
    grind

/-- On fair signs, every strategy has mean regret E[max(0, S_T)], before it pays for switches. -/
theorem mean_regret (π : Informed α) (T : Nat) :
    E (1 / 2) T (fun X => π.regret (signs X) T) = E (1 / 2) T fun X => pos (s (signs X) T) := by
  rw [← Semiring.add_zero (E (1 / 2) T fun X => π.regret (signs X) T), ← earns_nothing π T, ← E_add]
  exact E_congr fun X => by grind [Informed.regret]

/-- A mean over coins is a finite sum, so it can be taken before or after any expectation. -/
theorem exchange {Ω : Type} (P : Chance α Ω) (p : Nat → α) (n : Nat) (f : Coins → Ω → α)
    (h : ∀ X, P.Integrable (f X)) :
    P.Integrable (fun ω => mean p n (f · ω)) ∧
      P.E (fun ω => mean p n (f · ω)) = mean p n fun X => P.E (f X) := by
  induction n generalizing f with
  | zero => exact ⟨h _, rfl⟩
  | succ n ih =>
    have step (X : Coins) :=
      P.linear (1 - p (n + 1)) (p (n + 1)) _ _ (h (X.set (n + 1) false)) (h (X.set (n + 1) true))
    have ⟨integrable, swapped⟩ := ih _ fun X => (step X).1
    exact ⟨integrable, swapped.trans (mean_congr (n := n) fun X => (step X).2)⟩

/-- Suppose that the adversary's coins force a mean loss of v, whatever the learner has drawn.
Then one outcome of those coins forces an expected loss of v. -/
theorem some_outcome_forces {Ω : Type} (P : Chance α Ω) {p : Nat → α} {n : Nat} (hp : Chances p n)
    (loss : Coins → Ω → α) (h : ∀ X, P.Integrable (loss X)) {v : α}
    (forced : ∀ ω, v ≤ mean p n (loss · ω)) : ∃ X, v ≤ P.E (loss X) := by
  have ⟨X, worst⟩ := exists_ge_mean hp fun X => P.E (loss X)
  have ⟨integrable, swapped⟩ := exchange P p n loss h
  have average := P.mono _ _ (P.const v).1 integrable forced
  rw [(P.const v).2, swapped] at average
  exact ⟨X, Std.le_trans average worst⟩

/-- The lower bound, for any loss that is at least the regret with free switches. -/
theorem fair_signs_force {T : Nat} {c : α} (hc : c ^ 2 ≤ 3 * T) {Ω : Type} (P : Chance α Ω)
    (π : Ω → Informed α) (loss : (Nat → α) → Ω → α) (h : ∀ x, Bounded x T → P.Integrable (loss x))
    (ge : ∀ x ω, (π ω).regret x T ≤ loss x ω) : ∃ x, Bounded x T ∧ c / 6 ≤ P.E (loss x) :=
  have forced (ω) : c / 6 ≤ E (1 / 2) T fun X => loss (signs X) ω :=
    Std.le_trans (mean_pos_ge T hc) (mean_regret (π ω) T ▸ E_mono fair fun X => ge (signs X) ω)
  have ⟨X, bad⟩ := some_outcome_forces P (fun _ _ _ => ⟨Std.le_of_lt fair.1, fair.2⟩)
    (fun X => loss (signs X)) (fun X => h _ (signs_bounded X T)) forced
  ⟨signs X, signs_bounded X T, bad⟩

theorem lower_bound {T : Nat} {c : α} (hc : c ^ 2 ≤ 3 * T) (π : Learner α T) :
    ∃ x, Bounded x T ∧ c / 6 ≤ π.R x :=
  fair_signs_force hc π.chance (fun ω => informed (π.strategy ω)) _ π.integrable fun x ω => by
    have := cast_nonneg (α := α) (N (π.strategy ω) x T)
    show pos (s x T) - sumOver .b (π.strategy ω) x T ≤ _
    grind [regret]

theorem theorem2 {T : Nat} {c : α} (hc : 0 < c ∧ c ^ 2 = 3 * T) (π : Learner α T) :
    ∃ x, Bounded x T ∧ c / 6 ≤ π.R x :=
  lower_bound (Std.le_of_eq hc.2) π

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

theorem tuned_learner (T : Nat) {c : α} (hc : 0 < c ∧ 3 * T ≤ c ^ 2) :
    ∃ π : Learner α T, ∀ x, π.R x = R (1 / c) x T := by
  cases T with
  | zero => exact ⟨learner (1 / 2) fair 0, fun _ => rfl⟩  -- no coin is tossed, so any p will do
  | succ T => exact ⟨learner (1 / c) (tuned (T + 1) (by omega) hc) _, fun _ => rfl⟩

theorem upper_bound {T : Nat} {c : α} (hc : 0 < c ∧ 3 * T ≤ c ^ 2) :
    ∃ π : Learner α T, ∀ x, Bounded x T → π.R x = R (1 / c) x T ∧ π.R x ≤ 2 * c :=
  have ⟨π, same⟩ := tuned_learner T hc
  ⟨π, fun x hx => ⟨same x, same x ▸ tuned_rate x T hx hc⟩⟩

theorem theorem3 {T : Nat} {c : α} (hc : 0 < c ∧ c ^ 2 = 3 * T) :
    (∀ π : Learner α T, ∃ x, Bounded x T ∧ c / 6 ≤ π.R x) ∧
    (∃ π : Learner α T, ∀ x, Bounded x T → π.R x = R (1 / c) x T ∧ π.R x ≤ 2 * c) :=
  have ⟨π, same⟩ := tuned_learner T ⟨hc.1, Std.le_of_eq hc.2.symm⟩
  ⟨theorem2 hc, π, fun x hx => ⟨same x, same x ▸ (theorem1 x T hx).2 c hc⟩⟩

end AppleTasting.Proof
