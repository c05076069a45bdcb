import AppleTasting.Proof.Rescue

/-! The shorter proof of notebook 20, which replaces Lemmas 1 to 4. A lit step is `Unfinished`. -/

namespace AppleTasting.Proof

variable {α : Type} [OrderedField α] (x : Nat → α) (Z : Coins) (T : Nat)

/-- Were a lit step inside a run, that run would be unfinished, and would have begun before τ. -/
theorem lit_is_blind {t : Nat} (h1 : 1 ≤ t) (before : t ≤ τ x Z T) (lit : Unfinished x T t) :
    BlindOpportunity x Z t := by
  cases mode : modeAfter x Z (t - 1) with
  | blind => exact mode
  | inspection =>
    have ⟨a, _, starts, _, negative⟩ := current_run x Z (t - 1) mode
    have := τ_le x Z T (by omega) starts fun u huT hau => by
      have := negative (t - 1)
      have := negative u
      have := lit u
      rw [Nat.add_sub_cancel]
      grind
    omega

theorem exit_rule : τ x Z T = first (fun t => Unfinished x T t ∧ Z t = true) T ∧
    ∀ t, 1 ≤ t → t < τ x Z T → (Rescue x Z T t ↔ Unfinished x T t) := by
  have ⟨τ1, τT, at_τ⟩ := τ_spec x Z T
  refine ⟨?_, fun t h1 before => ⟨fun h => h.2.2.2, fun lit =>
    ⟨h1, by omega, lit_is_blind x Z T h1 (by omega) lit, lit⟩⟩⟩
  have ⟨f1, fT, at_f, _⟩ := first_spec (fun t => Unfinished x T t ∧ Z t = true) T
  apply Nat.le_antisymm
  · refine Nat.le_of_not_lt fun earlier => ?_
    have ⟨lit, coin⟩ := at_f (by omega)
    have := τ_le x Z T f1 ⟨lit_is_blind x Z T f1 (by omega) lit, coin⟩ lit
    omega
  · by_cases h : τ x Z T ≤ T
    · exact first_le _ τ1 ⟨(at_τ h).2, (at_τ h).1.2⟩
    · omega

/-- Until τ, the skyline has fallen by at most 1 for each rescue opportunity. -/
theorem skyline_falls (hx : Bounded x T) (t : Nat) (before : t < τ x Z T) :
    ∃ u, t ≤ u ∧ u ≤ T ∧ -(count (Rescue x Z T) t : α) ≤ s x u := by
  have ⟨_, _, _⟩ := τ_spec x Z T
  induction t with
  | zero => exact ⟨0, by omega, by omega, by simp only [count_zero, cast_zero, s_zero]; grind⟩
  | succ t ih =>
    have ⟨u, htu, huT, high⟩ := ih (by omega)
    have more : (count (Rescue x Z T) t : α) ≤ count (Rescue x Z T) (t + 1) :=
      cast_le (count_mono _ (by omega))
    by_cases later : t + 1 ≤ u
    · exact ⟨u, later, huT, by grind⟩
    obtain rfl : u = t := by omega
    by_cases lit : Unfinished x T (u + 1)
    · have rescue := ((exit_rule x Z T).2 (u + 1) (by omega) before).2 lit
      have := hx (u + 1) (by omega) (by omega)
      refine ⟨u + 1, by omega, by omega, ?_⟩
      rw [cast_count_succ, 𝕀, if_pos rescue, s_succ]
      grind
    · refine Classical.byContradiction fun none => lit fun v hvT huv => ?_
      have : ¬ -(count (Rescue x Z T) (u + 1) : α) ≤ s x v := fun h => none ⟨v, huv, hvT, h⟩
      rw [Nat.add_sub_cancel]
      grind

theorem skyline_bound (hx : Bounded x T) : depth x Z T ≤ Q x Z T := by
  have ⟨_, _, at_τ⟩ := τ_spec x Z T
  have ⟨u, _, huT, high⟩ := skyline_falls x Z T hx (τ x Z T - 1) (by omega)
  have touches : s x u ≤ s x (τ x Z T - 1) := by
    by_cases h : u = τ x Z T - 1
    · rw [h]; exact Std.le_refl _
    · exact Std.le_of_lt ((at_τ (by omega)).2 u huT (by omega))
  have := cast_nonneg (α := α) (Q x Z T)
  rw [← Q] at high
  unfold depth pos
  split <;> grind

/-- For fixed rounds L, the number missed before a coin shows 1 has mean at most (1 - p)/p. -/
theorem fixed_wait (L : Nat → Prop) [DecidablePred L] (p : α) (n : Nat) :
    E p n (fun Z => p * count L (first (fun t => L t ∧ Z t = true) n - 1) +
      (1 - p) * 𝕀 (n < first (fun t => L t ∧ Z t = true) n)) = 1 - p := by
  induction n with
  | zero => simp [E, mean, first, 𝕀]; grind
  | succ n ih =>
    rw [E_succ]
    refine Eq.trans (E_congr fun Z => ?_) ih
    have past (z) : first (fun t => L t ∧ Z.set (n + 1) z t = true) n =
        first (fun t => L t ∧ Z t = true) n := first_congr _ _ _ (by grind [Coins.set])
    have ⟨_, most, _⟩ := first_spec (fun t => L t ∧ Z t = true) n
    simp only [first_succ, past, set_same]
    generalize first (fun t => L t ∧ Z t = true) n = f at most ⊢
    by_cases over : f ≤ n
    · simp [over, 𝕀, show ¬ n < f by omega, show ¬ n + 1 < f by omega]; grind
    · obtain rfl : f = n + 1 := by omega
      by_cases h : L (n + 1) <;> simp [over, 𝕀, h, cast_count_succ] <;> grind

theorem wait_bound {p : α} (hp : 0 < p ∧ p ≤ 1) : E p T (fun Z => (Q x Z T : α)) ≤ (1 - p) / p := by
  refine le_of_mul_le hp.1 ?_
  have cancel : p * ((1 - p) / p) = 1 - p := by grind
  rw [cancel, ← E_mul, ← fixed_wait (Unfinished x T) p T]
  refine E_mono hp fun Z => ?_
  have ⟨exit, lit⟩ := exit_rule x Z T
  rw [← exit, Q, count_congr _ (Unfinished x T) _ fun t h1 _ => lit t h1 (by omega)]
  have : (0 : α) ≤ (1 - p) * 𝕀 (T < τ x Z T) := mul_nonneg (by grind) (by unfold 𝕀; split <;> grind)
  grind

end AppleTasting.Proof
