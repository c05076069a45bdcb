import AppleTasting.Proof.Basics

/-! One round of `probing`, from any starting state. -/

namespace AppleTasting.Proof

variable {α : Type} [OrderedField α] (σ : State α) (x : Nat → α) (Z : Coins)

/-- The state after t rounds. -/
def state (t : Nat) : State α := σ.after (seen (probing σ Z) x t)

theorem state_zero : state σ x Z 0 = σ := rfl

theorem modeAfter_eq (t : Nat) : modeAfter x Z t = (state ⟨.blind, 0⟩ x Z t).mode := rfl

omit [OrderedField α] in
theorem seen_length (π : Strategy α) (t : Nat) : (seen π x t).length = t := by
  induction t <;> simp_all [seen]

omit [OrderedField α] in
/-- What has been seen after t rounds depends only on the first t rewards. -/
theorem seen_congr (π : Strategy α) {x y : Nat → α} {t : Nat}
    (h : ∀ u, 1 ≤ u → u ≤ t → x u = y u) : seen π x t = seen π y t := by
  induction t with
  | zero => rfl
  | succ t ih =>
    simp only [seen, ih fun u h1 _ => h u h1 (by omega), h (t + 1) (by omega) (Nat.le_refl _)]

theorem A_succ (t : Nat) : A (probing σ Z) x (t + 1) =
    if (state σ x Z t).mode = .blind ∧ Z (t + 1) = false then .b else .r := by
  simp only [A, Nat.add_sub_cancel]
  rw [probing, seen_length]
  rfl

theorem state_succ (t : Nat) : state σ x Z (t + 1) =
    (state σ x Z t).next (if A (probing σ Z) x (t + 1) = .r then some (x (t + 1)) else none) := rfl

/-- The three kinds of round: a blind one, the start of a run, and a later round of a run. -/
theorem round (t : Nat) :
    let old := state σ x Z t
    let new := state σ x Z (t + 1)
    let action := A (probing σ Z) x (t + 1)
    let Sees (C : α) := action = .r ∧
      (0 ≤ C ∧ new.mode = .blind ∧ new.C = 0 ∨ C < 0 ∧ new.mode = .inspection ∧ new.C = C)
    old.mode = .blind ∧ Z (t + 1) = false ∧ action = .b ∧ new.mode = .blind ∧ new.C = old.C ∨
    old.mode = .blind ∧ Z (t + 1) = true ∧ Sees (x (t + 1)) ∨
    old.mode = .inspection ∧ Sees (old.C + x (t + 1)) := by
  simp only [state_succ, A_succ]
  cases h : (state σ x Z t).mode <;> cases Z (t + 1) <;> simp [State.next, h] <;> grind

/-- C is 0 in blind mode, and negative in inspection mode. -/
def Valid (σ : State α) : Prop := σ.mode = .blind ∧ σ.C = 0 ∨ σ.mode = .inspection ∧ σ.C < 0

theorem valid_state (h : Valid σ) (t : Nat) : Valid (state σ x Z t) := by
  induction t with
  | zero => exact h
  | succ t ih => have := round σ x Z t; grind [Valid]

theorem valid_blind : Valid (⟨.blind, 0⟩ : State α) := .inl ⟨rfl, rfl⟩

theorem sumOver_zero (a : Action) (π : Strategy α) : sumOver a π x 0 = 0 := rfl

theorem sumOver_succ (a : Action) (π : Strategy α) (t : Nat) : sumOver a π x (t + 1) =
    sumOver a π x t + if A π x (t + 1) = a then x (t + 1) else 0 := rfl

/-- The first round pays for no switch, as `A π x 0` is `A π x 1`. -/
theorem N_succ (π : Strategy α) (t : Nat) :
    (N π x (t + 1) : α) = N π x t + 𝕀 (A π x t ≠ A π x (t + 1)) := by
  cases t with
  | zero => simp [N, A, 𝕀, Lean.Grind.Semiring.add_zero]
  | succ t => exact cast_count_succ _ t

/-- Each reward is either earned or passed up. -/
theorem s_split (π : Strategy α) (t : Nat) : s x t = sumOver .b π x t + sumOver .r π x t := by
  induction t with
  | zero => grind [s_zero, sumOver_zero]
  | succ t ih => rw [s_succ, sumOver_succ, sumOver_succ]; cases A π x (t + 1) <;> grind

/-- The number of runs started. From blind mode, this is M. -/
def runs (t : Nat) : Nat := count (fun t => (state σ x Z (t - 1)).mode = .blind ∧ Z t = true) t

theorem runs_zero : runs σ x Z 0 = 0 := rfl

theorem runs_succ (t : Nat) : runs σ x Z (t + 1) =
    runs σ x Z t + if (state σ x Z t).mode = .blind ∧ Z (t + 1) = true then 1 else 0 :=
  count_succ _ t

theorem runs_le_coins (t : Nat) : runs σ x Z t ≤ count (Z · = true) t := by
  induction t <;> grind [runs_succ, runs_zero, count_succ]

/-- A run makes at most two switches, and one of them only after it has ended. -/
theorem switches_le (T : Nat) :
    N (probing σ Z) x T + (if (state σ x Z T).mode = .inspection then 1 else 0) ≤
      2 * runs σ x Z T + if σ.mode = .inspection then 1 else 0 := by
  have key (t) : N (probing σ Z) x (t + 1) + (if A (probing σ Z) x (t + 1) = .r then 1 else 0) ≤
      2 * runs σ x Z (t + 1) + if σ.mode = .inspection then 1 else 0 := by
    simp only [N, Nat.add_sub_cancel]
    induction t with
    | zero =>
      rw [count_zero, runs_succ, A_succ, state_zero]
      cases σ.mode <;> grind
    | succ t ih =>
      have := round σ x Z t
      rw [count_succ, runs_succ, A_succ σ x Z (t + 1)]
      grind
  cases T with
  | zero => exact Nat.le_refl _
  | succ t => have := round σ x Z t; have := key t; grind

/-- The first t rounds depend only on the first t coins. -/
theorem past_only {Z Z' : Coins} {t : Nat} (h : Agree t Z Z') :
    state σ x Z t = state σ x Z' t ∧ runs σ x Z t = runs σ x Z' t ∧
    sumOver .b (probing σ Z) x t = sumOver .b (probing σ Z') x t := by
  induction t with
  | zero => exact ⟨rfl, rfl, rfl⟩
  | succ t ih =>
    have := ih (h.mono (by omega))
    have := h (t + 1) (by omega) (by omega)
    simp only [state_succ, runs_succ, sumOver_succ, A_succ, *, and_self]

end AppleTasting.Proof
