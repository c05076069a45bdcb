import AppleTasting.Proof.Rounds

/-! Lemmas 1 to 3, which hold in every game. -/

namespace AppleTasting.Proof

variable {α : Type} [OrderedField α] (x : Nat → α) (Z : Coins) (T : Nat)

theorem τ_spec : 1 ≤ τ x Z T ∧ τ x Z T ≤ T + 1 ∧
    (τ x Z T ≤ T → Starts x Z (τ x Z T) ∧ Unfinished x T (τ x Z T)) := by
  have ⟨h1, h2, h3, _⟩ := first_spec (fun t => Starts x Z t ∧ Unfinished x T t) T
  exact ⟨h1, h2, h3⟩

theorem τ_le {t : Nat} (h1 : 1 ≤ t) (h : Starts x Z t) (h' : Unfinished x T t) : τ x Z T ≤ t :=
  first_le _ h1 ⟨h, h'⟩

/-- In inspection mode, the current run began in some round a + 1, and has stayed negative since. -/
theorem current_run (t : Nat) (h : (state ⟨.blind, 0⟩ x Z t).mode = .inspection) :
    ∃ a, a < t ∧ Starts x Z (a + 1) ∧ (state ⟨.blind, 0⟩ x Z t).C = s x t - s x a ∧
      ∀ u, a < u → u ≤ t → s x u < s x a := by
  induction t with
  | zero => cases h
  | succ t ih =>
    have step := s_succ x t
    rcases round ⟨.blind, 0⟩ x Z t with _ | ⟨blind, coin, _⟩ | ⟨inspecting, _⟩
    · grind
    · exact ⟨t, by omega, ⟨blind, coin⟩, by grind, by grind⟩
    · have ⟨a, _, starts, _, _⟩ := ih inspecting
      exact ⟨a, by omega, starts, by grind, by grind⟩

/-- After its last downcrossing of -k before time n, the path stays at or below -k until n. -/
theorem stays_below {k t n : Nat} (hn : s x n ≤ -k)
    (last : ∀ u, t < u → u ≤ n → ¬ Downcrossing x k u) {u : Nat} (htu : t ≤ u) (hu : u ≤ n) :
    s x u ≤ -k := by
  induction hu with
  | refl => exact hn
  | @step n hu ih =>
    have hu : u ≤ n := hu
    have : ¬ (-k < s x n ∧ s x (n + 1) ≤ -k) := last (n + 1) (by omega) (by omega)
    exact ih (by grind) fun u h1 h2 => last u h1 (by omega)

theorem lemma1 {k t : Nat} (deep : s x (τ x Z T - 1) ≤ -k) (before : t < τ x Z T)
    (down : Downcrossing x k t) (last : ∀ u, t < u → u < τ x Z T → ¬ Downcrossing x k u) :
    Rescue x Z T t := by
  have ⟨_, _, at_τ⟩ := τ_spec x Z T
  have ⟨above, _⟩ := down
  have unfinished : Unfinished x T t := by
    intro u huT htu
    by_cases hu : u < τ x Z T
    · have := stays_below x deep (fun u h1 h2 => last u h1 (by omega)) htu (by omega)
      grind
    · have := (at_τ (by omega)).2 u huT (by omega)
      grind
  refine ⟨by cases t <;> grind, by omega, ?_, unfinished⟩
  -- Were t inside a run, that run would be unfinished, and would have begun before τ.
  cases mode : modeAfter x Z (t - 1) with
  | blind => exact mode
  | inspection =>
    have ⟨a, _, starts, _, negative⟩ := current_run x Z (t - 1) mode
    have := τ_le x Z T (by omega) starts fun u huT hau => by
      have := negative (t - 1)
      have := negative u
      have := unfinished u
      rw [Nat.add_sub_cancel]
      grind
    omega

/-- If the path stays at or below -k from time t until τ, then k rescue opportunities have passed:
each level has its own last downcrossing, as one step cannot cross two levels. -/
theorem witnesses (hx : Bounded x T) (t k : Nat) (before : t < τ x Z T)
    (below : ∀ u, t ≤ u → u < τ x Z T → s x u ≤ -k) : k ≤ count (Rescue x Z T) t := by
  induction t generalizing k with
  | zero =>
    have := below 0 (by omega) before
    exact Lean.Grind.OrderedRing.le_of_natCast_le_natCast (R := α) k 0 (by grind [s_zero])
  | succ t ih =>
    have now := below (t + 1) (by omega) before
    by_cases earlier : s x t ≤ -k
    · exact Nat.le_trans (ih k (by omega) (by grind)) (count_mono _ (by omega))
    · have rescue : Rescue x Z T (t + 1) :=
        lemma1 x Z T (below _ (by omega) (by omega)) before ⟨by grind, now⟩
          fun u h1 h2 down => by have := below (u - 1) (by omega) (by omega); grind
      rw [count_succ, if_pos rescue]
      cases k with
      | zero => omega
      | succ k =>
        have := hx (t + 1) (by omega) rescue.2.1
        have := s_succ x t
        simp only [cast_add, cast_one] at below now
        exact Nat.succ_le_succ (ih k (by omega) (by grind))

theorem lemma2 (hx : Bounded x T) : depth x Z T ≤ Q x Z T + 1 := by
  have ⟨_, _, _⟩ := τ_spec x Z T
  have not_deep : ¬ s x (τ x Z T - 1) ≤ -(Q x Z T + 1 : Nat) := fun deep =>
    Nat.not_succ_le_self (Q x Z T) <| witnesses x Z T hx _ _ (by omega) fun u _ _ => by
      rwa [show u = τ x Z T - 1 by omega]
  have := cast_le (α := α) (Nat.zero_le (Q x Z T))
  simp only [cast_add, cast_one, cast_zero] at *
  grind [depth, pos]

/-- If j rescue opportunities have come by time t, then ρ_j is one of them. -/
theorem ρ_spec {j t : Nat} (hj : 1 ≤ j) (ht : t ≤ T) (h : j ≤ count (Rescue x Z T) t) :
    ρ x Z T j ≤ t ∧ Rescue x Z T (ρ x Z T j) := by
  have ⟨h1, _, reached, not_before⟩ := first_spec (fun t => j ≤ count (Rescue x Z T) t) T
  have le : ρ x Z T j ≤ t := first_le _ (by cases t <;> simp_all) h
  rw [← ρ] at h1 reached not_before
  obtain ⟨u, hu⟩ : ∃ u, ρ x Z T j = u + 1 := ⟨ρ x Z T j - 1, by omega⟩
  rw [hu] at le reached not_before ⊢
  have : ¬ j ≤ count (Rescue x Z T) u := by
    cases u with
    | zero => simp; omega
    | succ u => exact not_before _ (by omega) (by omega)
  have reached := reached (by omega)
  rw [count_succ] at reached
  split at reached
  · exact ⟨le, ‹_›⟩
  · omega

theorem lemma3 (ξ : Coins) (n : Nat) : min (Q x Z T) n ≤ minG x Z ξ T n := by
  have ⟨_, _, _⟩ := τ_spec x Z T
  have missed (j) (h1 : 1 ≤ j) (hj : j ≤ Q x Z T) : Y x Z ξ T j ≠ true := by
    have ⟨_, h1, hT, blind, unfinished⟩ := ρ_spec x Z T h1 (by omega) hj
    rw [Y, if_pos hT]
    intro coin
    have := τ_le x Z T h1 ⟨blind, coin⟩ unfinished
    omega
  have ⟨h1, _, success, _⟩ := first_spec (fun j => Y x Z ξ T j = true) n
  have := missed _ h1
  grind [minG]

end AppleTasting.Proof
