import AppleTasting.Proof.Rounds

/-! The adaptive bound. -/

namespace AppleTasting.Proof

variable {α : Type} [OrderedField α] (π : Strategy α)

/-- The game can be played out, since an action depends only on earlier rewards. -/
theorem watched_exists (T : Nat) : ∃ x, Watched π x T := by
  induction T with
  | zero => exact ⟨fun _ => 0, fun _ _ => by omega⟩
  | succ T ih =>
    have ⟨x, so_far⟩ := ih
    let reply : α := if T = 0 then 0 else if A π x T = .r then 1 else -1
    refine ⟨fun t => if t = T + 1 then reply else x t, fun t ht => ?_⟩
    have unchanged : A π (fun t => if t = T + 1 then reply else x t) t = A π x t :=
      congrArg π (seen_congr π fun u _ _ => if_neg (by omega))
    rw [unchanged]
    by_cases last : t = T
    · subst last; exact if_pos rfl
    · exact (if_neg (by omega)).trans (so_far t (by omega))

variable {x : Nat → α} {T : Nat}

theorem watched_bounded (h : Watched π x T) : Bounded x T := fun t h1 ht => by
  have := h (t - 1) (by omega)
  rw [Nat.sub_add_cancel h1] at this
  clear h
  grind

/-- Say that n of the first t actions are b. After t + 1 rounds, earnings less switches are -n, and
the path is at t - 2n. So twice the first is the second, less t. -/
theorem watched_net (h : Watched π x T) {t : Nat} (ht : t < T) :
    2 * (sumOver .b π x (t + 1) - N π x (t + 1)) = s x (t + 1) - t := by
  induction t with
  | zero =>
    simp only [sumOver_succ, sumOver_zero, s_succ, s_zero, h 0 ht, N, Nat.sub_self, count_zero]
    clear h
    grind
  | succ t ih =>
    have := ih (by omega)
    rw [sumOver_succ, N_succ, s_succ, h _ ht, if_neg (Nat.succ_ne_zero t), cast_add, cast_one]
    clear h ih
    cases A π x (t + 1) <;> cases A π x (t + 1 + 1) <;> simp [𝕀] <;> grind

/-- The regret is the larger of two regrets whose sum is T - 1. -/
theorem watched_regret (h : Watched π x T) : ((T : α) - 1) / 2 ≤ regret π x T := by
  cases T with
  | zero => simp only [regret, s_zero, sumOver_zero, N, Nat.zero_sub, count_zero, pos]; grind
  | succ t =>
    have := watched_net π h (Nat.lt_succ_self t)
    rw [regret, pos, cast_add, cast_one]
    clear h
    grind

theorem adaptive (T : Nat) : (∃ x, Watched π x T) ∧
    ∀ x, Watched π x T → Bounded x T ∧ ((T : α) - 1) / 2 ≤ regret π x T :=
  ⟨watched_exists π T, fun _ h => ⟨watched_bounded π h, watched_regret π h⟩⟩

end AppleTasting.Proof
