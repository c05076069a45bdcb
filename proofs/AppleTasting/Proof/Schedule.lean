import AppleTasting.Proof.Rounds

/-! One potential, for any head start and any schedule of probes. It uses none of the lemmas. -/

namespace AppleTasting.Proof

variable {α : Type} [OrderedField α] (σ : State α) (x : Nat → α) (T : Nat)

/-- The switches of one game, as numbers of the field. -/
theorem cast_switches_le (Z : Coins) :
    (N (probing σ Z) x T : α) + 𝕀 ((state σ x Z T).mode = .inspection) ≤
      2 * runs σ x Z T + 𝕀 (σ.mode = .inspection) := by
  have := cast_le (α := α) (switches_le σ x Z T)
  simp only [Nat.two_mul, cast_add, apply_ite (Nat.cast : Nat → α), cast_zero, cast_one] at this
  grind [𝕀]

theorem cast_runs_succ (Z : Coins) (t : Nat) : (runs σ x Z (t + 1) : α) =
    runs σ x Z t + 𝕀 ((state σ x Z t).mode = .blind ∧ Z (t + 1) = true) := cast_count_succ _ t

/-! ## Against b, each probe costs at most 3 -/

theorem against_b_pathwise (valid : Valid σ) (hx : Bounded x T) (Z : Coins) :
    regretAgainst .b (probing σ Z) x T ≤
      (2 * 𝕀 (σ.mode = .inspection) - σ.C) + 3 * count (Z · = true) T := by
  have passed_up (t) (ht : t ≤ T) :
      sumOver .r (probing σ Z) x t + 𝕀 ((state σ x Z t).mode = .inspection) - (state σ x Z t).C ≤
        runs σ x Z t + 𝕀 (σ.mode = .inspection) - σ.C := by
    induction t with
    | zero => simp only [sumOver_zero, state_zero, runs_zero, cast_zero]; exact Std.le_refl _
    | succ t ih =>
      have := ih (by omega)
      have := round σ x Z t
      have := valid_state σ x Z valid t
      have := hx (t + 1) (by omega) ht
      rw [sumOver_succ, cast_runs_succ]
      generalize (𝕀 (σ.mode = .inspection) : α) = wait at *
      clear ih valid
      grind [Valid, 𝕀]
  have := passed_up T (Nat.le_refl T)
  have := cast_switches_le σ x T Z
  have := cast_le (α := α) (runs_le_coins σ x Z T)
  have := valid_state σ x Z valid T
  have := s_split x (probing σ Z) T
  clear passed_up
  grind [regretAgainst, Valid, 𝕀]

/-- The two conditions on the allowance u. -/
def Pays (p u : Nat → α) : Prop := ∀ t, 1 ≤ t → t ≤ T →
  u (t + 1) + 3 * p t ≤ u t ∧ 1 + (1 - p t) * u (t + 1) ≤ u t

variable {p u : Nat → α}

theorem against_b (valid : Valid σ) (hx : Bounded x T) (hp : Chances p T) (hu : Pays T p u) :
    mean p T (fun Z => regretAgainst .b (probing σ Z) x T) ≤
      (2 * 𝕀 (σ.mode = .inspection) - σ.C) + u 1 - u (T + 1) := by
  have bound := mean_mono hp (against_b_pathwise σ x T valid hx)
  rw [mean_add, mean_const, mean_mul, mean_count] at bound
  have telescope (t) (ht : t ≤ T) : 3 * sum p t ≤ u 1 - u (t + 1) := by
    induction t with
    | zero => grind [sum]
    | succ t ih => have := (hu (t + 1) (by omega) ht).1; have := ih (by omega); grind [sum]
  have := telescope T (Nat.le_refl T)
  grind

/-! ## Against r, follow the skyline -/

/-- How far above s_t the path rises in the next n rounds: the skyline, less the path. -/
def rise (t : Nat) : Nat → α
  | 0 => 0
  | n + 1 => pos (x (t + 1) + rise (t + 1) n)

theorem rise_spec (t n : Nat) : (∀ j, t ≤ j → j ≤ t + n → s x j ≤ s x t + rise x t n) ∧
    ∃ j, j ≤ t + n ∧ s x j = s x t + rise x t n := by
  induction n generalizing t with
  | zero => exact ⟨by grind [rise], t, by grind [rise]⟩
  | succ n ih =>
    have ⟨below, j, _, _⟩ := ih (t + 1)
    have := s_succ x t
    clear ih
    rw [rise, pos]
    refine ⟨fun j _ _ => by have := below j; by_cases j = t <;> grind, ?_⟩
    split
    · exact ⟨j, by omega, by grind⟩
    · exact ⟨t, by omega, by grind⟩

theorem rise_nonneg (t n : Nat) : 0 ≤ rise x t n := by cases n <;> grind [rise, pos]

theorem rise_peak {m : α} (hm : Peak x T m) : rise x 0 T = m := by
  have ⟨below_rise, i, hi, _⟩ := rise_spec x 0 T
  have ⟨below_m, j, hj, _⟩ := hm
  have := below_rise j (by omega) (by omega)
  have := below_m i (by omega)
  grind [s_zero]

/-- What is still to be lost from the state σ, with allowance u and a rise g to come. A run that
will be completed may overshoot by 1. One that will not gives back a switch that it was charged. -/
def toCome (σ : State α) (u g : α) : α :=
  if σ.mode = .blind then u - g else if 0 ≤ σ.C + g then u - (σ.C + g) + 1 else -1

/-- In the mean, one round's charge and loss are paid for by the fall of `toCome`. -/
theorem one_round (valid : Valid σ) {p u u' y g : α} (hp : 0 ≤ p ∧ p ≤ 1) (hy : -1 ≤ y ∧ y ≤ 1)
    (hg : 0 ≤ g) (hu : u' + 3 * p ≤ u ∧ 1 + (1 - p) * u' ≤ u) :
    (if σ.mode = .blind then (1 - p) * (toCome σ u' g - y) + p * (2 + toCome (σ.next y) u' g)
      else toCome (σ.next y) u' g) ≤ toCome σ u (pos (y + g)) := by
  rcases valid with ⟨mode, _⟩ | ⟨mode, _⟩
  · have stay : toCome σ u' g = u' - g := if_pos mode
    rw [if_pos mode, stay, show toCome σ u _ = _ from if_pos mode, pos]
    split
    · -- The height is regained later, and a probe costs at most 3.
      have := mul_le (a := 2 + toCome (σ.next y) u' g) (b := u' - g - y + 3) hp.1
        (by grind [toCome, State.next])
      grind
    · -- The height is never regained: a probe settles the game, and playing b loses at most 1.
      have := mul_le (a := u' - g - y) (b := u' + 1) (c := 1 - p) (by grind) (by grind)
      rw [show toCome (σ.next y) u' g = -1 by grind [toCome, State.next]]
      grind
  · grind [toCome, State.next, pos]

/-- Switches charged, less earnings, plus what is still to be lost, after t rounds. -/
def potential (u : Nat → α) (t : Nat) (Z : Coins) : α :=
  2 * runs σ x Z t - sumOver .b (probing σ Z) x t +
    toCome (state σ x Z t) (u (t + 1)) (rise x t (T - t))

theorem potential_falls (valid : Valid σ) (hx : Bounded x T) (hp : Chances p T) (hu : Pays T p u)
    {t : Nat} (ht : t + 1 ≤ T) :
    mean p (t + 1) (potential σ x T u (t + 1)) ≤ mean p t (potential σ x T u t) := by
  refine mean_mono (n := t) (fun j h1 _ => hp j h1 (by omega)) fun Z => ?_
  have key := one_round _ (valid_state σ x Z valid t) (hp _ (by omega) ht) (hx _ (by omega) ht)
    (rise_nonneg x (t + 1) (T - (t + 1))) (hu _ (by omega) ht)
  have past (z) := past_only σ x (agree_set (Nat.lt_succ_self t) Z z)
  simp only [potential, show T - t = T - (t + 1) + 1 by omega, rise, cast_runs_succ, sumOver_succ,
    state_succ, A_succ, (past _).1, (past _).2.1, (past _).2.2, set_same, 𝕀]
  clear past
  have : (state σ x Z t).next none = state σ x Z t := rfl
  cases mode : (state σ x Z t).mode <;> simp [mode] at key ⊢ <;> grind

theorem against_r (valid : Valid σ) (hx : Bounded x T) (hp : Chances p T) (hu : Pays T p u)
    (last : 0 ≤ u (T + 1)) :
    mean p T (fun Z => regretAgainst .r (probing σ Z) x T) ≤
      𝕀 (σ.mode = .inspection) + toCome σ (u 1) (rise x 0 T) := by
  have falls (t) (ht : t ≤ T) : mean p t (potential σ x T u t) ≤ toCome σ (u 1) (rise x 0 T) := by
    induction t with
    | zero => simp only [mean, potential, runs_zero, sumOver_zero, state_zero]; grind
    | succ t ih => exact Std.le_trans (potential_falls σ x T valid hx hp hu ht) (ih (by omega))
  have at_end (Z) : regretAgainst .r (probing σ Z) x T ≤
      𝕀 (σ.mode = .inspection) + potential σ x T u T Z := by
    have := cast_switches_le σ x T Z
    have := valid_state σ x Z valid T
    simp only [potential, Nat.sub_self, rise]
    clear falls
    grind [regretAgainst, toCome, Valid, 𝕀]
  have bound := mean_mono hp at_end
  rw [mean_add, mean_const] at bound
  have := falls T (Nat.le_refl T)
  grind

theorem any_schedule {H m : α} (hx : Bounded x T) (hm : Peak x T m)
    (hp : Chances p T) (last : 0 ≤ u (T + 1)) (hu : Pays T p u) :
    let wait := if 0 < H then H + 2 else 0
    mean p T (fun Z => regretAgainst .b (headStart H Z) x T) ≤ wait + u 1 - u (T + 1) ∧
    mean p T (fun Z => regretAgainst .r (headStart H Z) x T) ≤ 𝕀 (H ≤ m) * (wait + u 1 - m) := by
  have valid : Valid (if 0 < H then ⟨.inspection, -H⟩ else ⟨.blind, 0⟩) := by grind [Valid]
  have b := against_b _ x T valid hx hp hu
  have r := against_r _ x T valid hx hp hu last
  have : 0 ≤ m := hm.1 0 (by omega)
  rw [rise_peak x T hm] at r
  refine ⟨Std.le_trans b ?_, Std.le_trans r ?_⟩ <;> clear b r valid
  · grind [𝕀]
  · by_cases h : 0 < H <;> by_cases reached : H ≤ m <;> simp [h, reached, 𝕀, toCome] <;> grind

/-! ## From the two fixed actions to the regret -/

theorem peak_exists : ∃ m, Peak x T m := by
  have ⟨below, j, _, _⟩ := rise_spec x 0 T
  exact ⟨s x 0 + rise x 0 T, fun t _ => below t (by omega) (by omega), j, by omega, ‹_›⟩

/-- The better fixed action depends on the rewards alone. -/
theorem better_action : ∃ a, ∀ π, regret π x T = regretAgainst a π x T := by
  by_cases up : 0 ≤ s x T
  · exact ⟨.b, by simp [regret, regretAgainst, pos, up]⟩
  · exact ⟨.r, by simp [regret, regretAgainst, pos, up]⟩

/-- With no head start, and no rate under 1/h, the mean regret is at most h + 3·Σ p_t.
The allowance is h, plus 3 for each probe that is still expected. -/
theorem any_rates {h : α} (hx : Bounded x T) (hp : Chances p T) (h0 : 0 ≤ h)
    (fall : ∀ t, 1 ≤ t → t ≤ T → 1 ≤ p t * h) :
    mean p T (fun Z => regret (algorithm1 Z) x T) ≤ h + 3 * sum p T := by
  have grows {t n} (ht : t ≤ n) (hn : n ≤ T) : sum p t ≤ sum p n := by
    induction ht with
    | refl => exact Std.le_refl _
    | @step n _ ih => have := ih (by omega); have := hp (n + 1) (by omega) hn; rw [sum]; grind
  have pays : Pays T p fun t => h + 3 * (sum p T - sum p (t - 1)) := fun t h1 ht => by
    obtain ⟨t, rfl⟩ : ∃ j, t = j + 1 := ⟨t - 1, by omega⟩
    have := mul_le (hp _ h1 ht).1 (grows ht (Nat.le_refl T))
    have := mul_le (hp _ h1 ht).1 h0
    have := (hp _ h1 ht).1
    have := fall _ h1 ht
    simp only [Nat.add_sub_cancel, sum] at *
    clear grows fall hp
    grind
  have ⟨m, peak⟩ := peak_exists x T
  have m0 : 0 ≤ m := peak.1 0 (by omega)
  have bounds := any_schedule x T (H := 0) hx peak hp (by rw [Nat.add_sub_cancel]; grind) pays
  have ⟨a, better⟩ := better_action x T
  simp only [headStart, Std.lt_irrefl, if_false, Nat.add_sub_cancel, Nat.sub_self, sum] at bounds
  rw [𝕀, if_pos m0] at bounds
  simp only [better, algorithm1]
  clear grows fall pays better
  cases a <;> grind

/-! ## The wait, as a run that opens in debt -/

/-- Until the path reaches H, the run's sum is s_t - H. -/
theorem waiting (Z : Coins) {H : α} (t : Nat) (under : ∀ j < t, s x j < H) :
    state (if 0 < H then ⟨.inspection, -H⟩ else ⟨.blind, 0⟩) x Z t =
      if s x t < H then ⟨.inspection, s x t - H⟩ else ⟨.blind, 0⟩ := by
  induction t with
  | zero => rw [state_zero, s_zero, show 0 - H = -H by grind]
  | succ t ih =>
    rw [state_succ, A_succ, ih fun j _ => under j (by omega), if_pos (under t (by omega)), s_succ]
    simp [State.next]
    grind

theorem head_start_waits (Z : Coins) {H : α} {w t : Nat} (under : ∀ t < w, s x t < H) (ht : 1 ≤ t) :
    (t ≤ w → A (headStart H Z) x t = .r) ∧ (H ≤ s x w →
      A (headStart H Z) x (w + t) = A (algorithm1 fun j => Z (w + j)) (fun j => x (w + j)) t) := by
  obtain ⟨t, rfl⟩ : ∃ j, t = j + 1 := ⟨t - 1, by omega⟩
  rw [headStart, algorithm1]
  refine ⟨fun early => ?_, fun reached => ?_⟩
  · rw [A_succ, waiting x Z t fun j _ => under j (by omega), if_pos (under t early)]
    simp
  · have same (t) : state (if 0 < H then ⟨.inspection, -H⟩ else ⟨.blind, 0⟩) x Z (w + t) =
        state ⟨.blind, 0⟩ (fun j => x (w + j)) (fun j => Z (w + j)) t := by
      induction t with
      | zero => exact (waiting x Z w under).trans (if_neg (by grind))
      | succ t ih => rw [← Nat.add_assoc, state_succ, state_succ, A_succ, A_succ, ih]; rfl
    rw [← Nat.add_assoc, A_succ, A_succ, same]
    rfl

end AppleTasting.Proof
