import AppleTasting.Proof.Clock

/-! Lemmas 6 to 8, and Theorem 1. -/

namespace AppleTasting.Proof
open Lean.Grind

variable {α : Type} [OrderedField α] {p : α} (x : Nat → α) (Z : Coins) (T : Nat)

theorem K_succ (t : Nat) : K x Z (t + 1) = K x Z t +
    if A (probing ⟨.blind, 0⟩ Z) x (t + 1) = .r ∧ (state ⟨.blind, 0⟩ x Z (t + 1)).mode = .blind
    then 1 else 0 := count_succ _ t

/-- Every run but the current one has been completed. -/
theorem M_eq : runs ⟨.blind, 0⟩ x Z T =
    K x Z T + if (state ⟨.blind, 0⟩ x Z T).mode = .inspection then 1 else 0 := by
  induction T with
  | zero => rfl
  | succ t ih => have := round ⟨.blind, 0⟩ x Z t; rw [runs_succ, K_succ]; grind

theorem lemma6 (hp : 0 < p ∧ p ≤ 1) :
    E p T (fun Z => K x Z T) ≤ E p T (fun Z => M x Z T) ∧ E p T (fun Z => M x Z T) ≤ p * T ∧
    Rsw p x T ≤ 2 * p * T := by
  have M_runs (Z) : M x Z T = runs ⟨.blind, 0⟩ x Z T := rfl
  have coins : E p T (fun Z => count (Z · = true) T) = p * T := by
    rw [E, mean_count]
    clear M_runs
    induction T <;> grind [sum]
  have started : E p T (fun Z => M x Z T) ≤ p * T :=
    coins ▸ E_mono hp fun Z => cast_le (runs_le_coins ⟨.blind, 0⟩ x Z T)
  have switches : Rsw p x T ≤ E p T fun Z => M x Z T + M x Z T := E_mono hp fun Z => by
    rw [← cast_add]
    exact cast_le (by have := switches_le ⟨.blind, 0⟩ x Z T; grind [algorithm1])
  rw [E_add] at switches
  exact ⟨E_mono hp fun Z => cast_le (by rw [M_runs, M_eq]; omega), started, by grind⟩

/-- A completed run sums to at most 1, and the current run to at most 0. -/
theorem passed_up_le (hx : Bounded x T) {t : Nat} (ht : t ≤ T) :
    sumOver .r (algorithm1 Z) x t ≤ K x Z t := by
  suffices sumOver .r (algorithm1 Z) x t ≤ K x Z t + (state ⟨.blind, 0⟩ x Z t).C by
    have := valid_state _ x Z valid_blind t
    grind [Valid]
  rw [algorithm1]
  induction t with
  | zero => simp only [sumOver_zero, state_zero, K, count_zero]; grind
  | succ t ih =>
    have := ih (by omega)
    have := round ⟨.blind, 0⟩ x Z t
    have := valid_state _ x Z valid_blind t
    have := hx (t + 1) (by omega) ht
    rw [sumOver_succ, K_succ, cast_add]
    split <;> split <;> simp only [cast_zero, cast_one] <;> grind [Valid]

theorem lemma7 (hx : Bounded x T) (hp : 0 < p ∧ p ≤ 1) (up : 0 ≤ s x T) :
    Rinsp p x T ≤ p * T ∧ R p x T ≤ 3 * p * T := by
  have decomposition : R p x T = Rinsp p x T + Rsw p x T := by
    rw [Rinsp, Rsw, ← E_add]
    exact E_congr fun Z => by have := s_split x (algorithm1 Z) T; grind [regret, pos]
  have : Rinsp p x T ≤ E p T fun Z => K x Z T :=
    E_mono hp fun Z => passed_up_le x Z T hx (Nat.le_refl T)
  have := lemma6 x T hp
  grind

/-- An unfinished run, started in round a + 1, earns nothing from then on. -/
theorem never_blind_again {a : Nat} (starts : Starts x Z (a + 1)) (h : Unfinished x T (a + 1))
    {t : Nat} (hat : a + 1 ≤ t) (ht : t ≤ T) :
    sumOver .b (probing ⟨.blind, 0⟩ Z) x t = sumOver .b (probing ⟨.blind, 0⟩ Z) x a ∧
    (state ⟨.blind, 0⟩ x Z t).mode = .inspection ∧ (state ⟨.blind, 0⟩ x Z t).C = s x t - s x a := by
  have ⟨(blind : (state ⟨.blind, 0⟩ x Z a).mode = .blind), coin⟩ := starts
  induction t with
  | zero => omega
  | succ t ih =>
    have : s x (t + 1) < s x a := h (t + 1) ht hat
    have := round ⟨.blind, 0⟩ x Z t
    have := s_succ x t
    rw [sumOver_succ]
    clear h starts
    by_cases t = a <;> grind

theorem blind_loss_le (hx : Bounded x T) :
    -sumOver .b (algorithm1 Z) x T ≤ depth x Z T + K x Z T := by
  have ⟨h1, _, at_τ⟩ := τ_spec x Z T
  obtain ⟨a, ha⟩ : ∃ a, τ x Z T = a + 1 := ⟨τ x Z T - 1, by omega⟩
  have before : sumOver .b (algorithm1 Z) x T = sumOver .b (algorithm1 Z) x a := by
    by_cases h : a = T
    · rw [h]
    · have ⟨starts, unfinished⟩ := at_τ (by omega)
      rw [ha] at starts unfinished
      exact (never_blind_again x Z T starts unfinished (by omega) (Nat.le_refl T)).1
  have := s_split x (algorithm1 Z) a
  have := passed_up_le x Z T hx (t := a) (by omega)
  have : (K x Z a : α) ≤ K x Z T := cast_le (count_mono _ (by omega))
  rw [depth, ha, Nat.add_sub_cancel, pos]
  clear at_τ
  grind

theorem lemma8 (hx : Bounded x T) (hp : 0 < p ∧ p ≤ 1) (down : s x T < 0) :
    Rblind p x T ≤ 1 / p + p * T ∧ R p x T ≤ 1 / p + 3 * p * T := by
  have decomposition : R p x T = Rblind p x T + Rsw p x T := by
    rw [Rblind, Rsw, ← E_add]
    exact E_congr fun Z => by grind [regret, pos]
  have loss : Rblind p x T ≤ _ := E_mono hp fun Z => blind_loss_le x Z T hx
  rw [E_add] at loss
  have := lemma5 x T hx hp
  have := lemma6 x T hp
  grind

theorem any_rate (hx : Bounded x T) (hp : 0 < p ∧ p ≤ 1) : R p x T ≤ 1 / p + 3 * p * T := by
  by_cases up : 0 ≤ s x T
  · have := lemma7 x T hx hp up
    have := (inverse hp.1).1
    grind
  · exact (lemma8 x T hx hp (by grind)).2

/-- If there is a round to play, then p = 1/c is a chance. -/
theorem tuned {c : α} (hT : 1 ≤ T) (hc : 0 < c ∧ 3 * T ≤ c ^ 2) : 0 < 1 / c ∧ 1 / c ≤ 1 := by
  have := cast_le (α := α) hT
  exact inverse_is_chance (le_of_sq_le (by grind) (by grind))

theorem tuned_rate {c : α} (hx : Bounded x T) (hc : 0 < c ∧ 3 * T ≤ c ^ 2) :
    R (1 / c) x T ≤ 2 * c := by
  by_cases hT : T = 0
  · simp only [hT, R, E, mean, regret, s_zero, sumOver_zero, N, Nat.zero_sub, count_zero, pos]
    grind
  have bound := any_rate x T hx (tuned T (by omega) hc)
  have ⟨positive, cancels⟩ := inverse hc.1
  have probes : 3 * (1 / c) * T ≤ c := by
    have := mul_le (Std.le_of_lt positive) hc.2
    rw [show 1 / c * c ^ 2 = c by grind] at this
    generalize 1 / c = p at *
    grind
  rw [show 1 / (1 / c) = c by grind] at bound
  grind

theorem theorem1 (hx : Bounded x T) :
    (∀ p, 0 < p ∧ p ≤ 1 → R p x T ≤ 1 / p + 3 * p * T) ∧
    (∀ c : α, 0 < c ∧ c ^ 2 = 3 * T → R (1 / c) x T ≤ 2 * c) :=
  ⟨fun _ => any_rate x T hx, fun _ hc => tuned_rate x T hx ⟨hc.1, Std.le_of_eq hc.2.symm⟩⟩

end AppleTasting.Proof
