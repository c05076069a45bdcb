import AppleTasting.Proof.Rescue

/-! Lemmas 4 and 5: the completed sequence Y has the law of fresh coins. -/

namespace AppleTasting.Proof

variable {α : Type} [OrderedField α] {p : α} {n : Nat}

/-- f reads only the first n coins. -/
def Reads (n : Nat) (f : Coins → α) : Prop := ∀ Z Z', Agree n Z Z' → f Z = f Z'

/-- Tossing coin k afresh changes no mean. -/
theorem retoss {k : Nat} (h1 : 1 ≤ k) (hk : k ≤ n) (f : Coins → α) :
    E p n (fun ξ => (1 - p) * f (ξ.set k false) + p * f (ξ.set k true)) = E p n f := by
  induction n generalizing f with
  | zero => omega
  | succ n ih =>
    rw [E_succ, E_succ]
    by_cases h : k = n + 1
    · have twice (ξ : Coins) (y z) : (ξ.set k y).set k z = ξ.set k z := by
        funext; grind [Coins.set]
      exact E_congr fun ξ => by simp only [← h, twice]; grind
    · have swap (ξ : Coins) (y z) : (ξ.set (n + 1) y).set k z = (ξ.set k z).set (n + 1) y := by
        funext; grind [Coins.set]
      refine Eq.trans (E_congr fun ξ => ?_) (ih (by omega) _)
      simp only [swap]
      grind

section Completion
variable (O : Coins → Nat → Prop) [∀ Z, DecidablePred (O Z)]

/-- Y as it would be if only the opportunities O of the first t rounds counted. -/
def completed (t : Nat) (Z ξ : Coins) : Coins := fun j =>
  if first (fun u => j ≤ count (O Z) u) t ≤ t then Z (first (fun u => j ≤ count (O Z) u) t) else ξ j

/-- A new opportunity puts its own coin in the place of the next spare one. -/
theorem completed_succ (t : Nat) (Z ξ : Coins) {j : Nat} (hj : 1 ≤ j) :
    completed O (t + 1) Z ξ j =
      completed O t Z (if O Z (t + 1) then ξ.set (count (O Z) t + 1) (Z (t + 1)) else ξ) j := by
  have ⟨_, _, _, not_before⟩ := first_spec (fun u => j ≤ count (O Z) u) t
  have : t < first (fun u => j ≤ count (O Z) u) t → count (O Z) t < j := by
    have := not_before t
    cases t <;> grind [count_zero]
  simp only [completed, first_succ, count_succ]
  grind [Coins.set]

/-- Whether round t + 1 is an opportunity depends only on the first t coins. -/
def Predictable : Prop := ∀ t Z Z', Agree t Z Z' → (O Z (t + 1) ↔ O Z' (t + 1))

variable {O}

theorem count_past (hO : Predictable O) {t : Nat} {Z Z' : Coins} (h : Agree t Z Z') :
    count (O Z) t = count (O Z') t := count_congr _ _ _ fun u h1 hu => by
  simpa only [Nat.sub_add_cancel h1] using hO (u - 1) Z Z' (h.mono (by omega))

theorem completed_past (hO : Predictable O) {t : Nat} {Z Z' : Coins} (h : Agree t Z Z') :
    completed O t Z = completed O t Z' := by
  funext ξ j
  have same : first (fun u => j ≤ count (O Z) u) t = first (fun u => j ≤ count (O Z') u) t :=
    first_congr _ _ _ fun u _ hu => by rw [count_past hO (h.mono hu)]
  have := h _ (first_spec (fun u => j ≤ count (O Z') u) t).1
  grind [completed]

/-- Each round swaps at most one spare coin for a fresh one, so the law never changes. -/
theorem completed_law (hO : Predictable O) {f : Coins → α} (hf : Reads n f) (t : Nat) :
    E₂ p t n (fun Z ξ => f (completed O t Z ξ)) = E p n f := by
  induction t with
  | zero => rfl
  | succ t ih =>
    rw [← ih, E₂, E₂, E_succ]
    refine E_congr fun Z => ?_
    have next (z ξ) : f (completed O (t + 1) (Z.set (t + 1) z) ξ) =
        f (completed O t Z (if O Z (t + 1) then ξ.set (count (O Z) t + 1) z else ξ)) := by
      have past := agree_set (Nat.lt_succ_self t) Z z
      refine hf _ _ fun j hj _ => ?_
      simp only [completed_succ O t _ ξ hj, completed_past hO past, count_past hO past,
        hO t _ _ past, set_same]
    simp only [next, ← E_mul, ← E_add]
    by_cases opportunity : O Z (t + 1)
    · simp only [if_pos opportunity]
      by_cases early : count (O Z) t + 1 ≤ n
      · exact retoss (by omega) early fun ξ => f (completed O t Z ξ)
      · have unread (ξ : Coins) (z) :
            f (completed O t Z (ξ.set (count (O Z) t + 1) z)) = f (completed O t Z ξ) :=
          hf _ _ fun j _ _ => by grind [completed, Coins.set]
        exact E_congr fun ξ => by simp only [unread]; grind
    · exact E_congr fun ξ => by simp only [if_neg opportunity]; grind

end Completion

theorem Y_law (x : Nat → α) (T : Nat) {f : Coins → α} (hf : Reads n f) :
    E₂ p T n (fun Z ξ => f (Y x Z ξ T)) = E p n f :=
  completed_law (O := fun Z => Rescue x Z T) (hf := hf) (t := T) fun t Z Z' h => by
    simp only [Rescue, BlindOpportunity, Nat.add_sub_cancel, modeAfter_eq,
      (past_only ⟨.blind, 0⟩ x h).1]

/-- The chance that fresh coins show the pattern y. -/
theorem pattern_law (y : Coins) (n : Nat) :
    E p n (fun Z => 𝕀 (∀ j, j ≤ n → 1 ≤ j → Z j = y j)) =
      p ^ count (y · = true) n * (1 - p) ^ count (y · = false) n := by
  induction n with
  | zero => simp only [E, mean, count_zero]; rw [𝕀, if_pos (by omega)]; grind
  | succ n ih =>
    have split (Z : Coins) (z) : (∀ j, j ≤ n + 1 → 1 ≤ j → Z.set (n + 1) z j = y j) ↔
        (∀ j, j ≤ n → 1 ≤ j → Z j = y j) ∧ z = y (n + 1) := by
      refine ⟨fun h => ⟨fun j => ?_, ?_⟩, by grind [Coins.set]⟩
      · have := h j; grind [Coins.set]
      · simpa using h (n + 1)
    rw [E_succ, E_congr (g := fun Z =>
      (if y (n + 1) then p else 1 - p) * 𝕀 (∀ j, j ≤ n → 1 ≤ j → Z j = y j)), E_mul, ih]
    · simp only [count_succ]
      cases y (n + 1) <;> simp <;> grind
    · intro Z
      simp only [𝕀, split]
      by_cases h : ∀ j, j ≤ n → 1 ≤ j → Z j = y j <;> cases y (n + 1) <;>
        simp only [eq_true, h] <;> grind

/-- The number of failures before the first success, among n coins. -/
def wait (n : Nat) (Z : Coins) : Nat := first (Z · = true) n - 1

theorem wait_past {Z Z' : Coins} (h : Agree n Z Z') : wait n Z = wait n Z' :=
  congrArg (· - 1) (first_congr _ _ _ fun t h1 ht => by rw [h t h1 ht])

theorem wait_succ (Z : Coins) (z : Bool) : wait (n + 1) (Z.set (n + 1) z) =
    if wait n Z = n ∧ z = false then n + 1 else wait n Z := by
  rw [← wait_past (agree_set (Nat.lt_succ_self n) Z z)]
  have ⟨_, _, _, _⟩ := first_spec (Z.set (n + 1) z · = true) n
  simp only [wait, first_succ, set_same]
  grind

theorem wait_law (m : Nat) : E p n (fun Z => 𝕀 (wait n Z = m)) =
    if m < n then (1 - p) ^ m * p else if m = n then (1 - p) ^ n else 0 := by
  induction n generalizing m with
  | zero => show 𝕀 (0 = m) = _; grind [𝕀]
  | succ n ih =>
    rw [E_succ, E_congr (g := fun Z => 𝕀 (wait n Z = m) +
      (if m = n + 1 then 1 - p else if m = n then p - 1 else 0) * 𝕀 (wait n Z = n))]
    · rw [E_add, E_mul, ih, ih]
      grind
    · intro Z
      simp only [wait_succ, 𝕀]
      grind

theorem wait_mean : p * E p n (fun Z => (wait n Z : α)) = (1 - p) * (1 - (1 - p) ^ n) := by
  induction n with
  | zero => show p * (0 : Nat) = _; grind
  | succ n ih =>
    rw [E_succ, E_congr (g := fun Z => wait n Z + (1 - p) * 𝕀 (wait n Z = n))]
    · rw [E_add, E_mul, wait_law]
      grind
    · intro Z
      by_cases h : wait n Z = n <;> simp [wait_succ, 𝕀, h, cast_add] <;> grind

theorem lemma4 (x : Nat → α) (T : Nat) (hp : 0 < p ∧ p ≤ 1) (n : Nat) :
    (∀ y : Coins, E₂ p T n (fun Z ξ => 𝕀 (∀ j, j ≤ n → 1 ≤ j → Y x Z ξ T j = y j)) =
      p ^ count (y · = true) n * (1 - p) ^ count (y · = false) n) ∧
    (∀ m, m < n → E₂ p T n (fun Z ξ => 𝕀 (minG x Z ξ T n = m)) = (1 - p) ^ m * p) ∧
    E₂ p T n (fun Z ξ => 𝕀 (minG x Z ξ T n = n)) = (1 - p) ^ n ∧
    E₂ p T n (fun Z ξ => minG x Z ξ T n) = (1 - p) / p * (1 - (1 - p) ^ n) := by
  have G_law (g : Nat → α) :
      E₂ p T n (fun Z ξ => g (minG x Z ξ T n)) = E p n fun Z => g (wait n Z) :=
    Y_law x T (f := fun Z => g (wait n Z)) fun _ _ h => congrArg g (wait_past h)
  refine ⟨fun y => ?_, fun m hm => ?_, ?_, ?_⟩
  · rw [← pattern_law]
    refine Y_law x T (f := fun Z => 𝕀 (∀ j, j ≤ n → 1 ≤ j → Z j = y j)) fun Z Z' h => ?_
    grind [𝕀, Agree]
  · rw [G_law fun k => 𝕀 (k = m), wait_law, if_pos hm]
  · rw [G_law fun k => 𝕀 (k = n), wait_law]
    simp
  · have := wait_mean (p := p) (n := n)
    have : p ≠ 0 := by grind
    rw [G_law fun k => k]
    grind

theorem lemma5 (x : Nat → α) (T : Nat) (hx : Bounded x T) (hp : 0 < p ∧ p ≤ 1) :
    E p T (fun Z => depth x Z T) ≤ 1 / p := by
  -- Q is at most T, so T spare coins are enough.
  have pathwise (Z ξ) : depth x Z T ≤ minG x Z ξ T T + 1 := by
    have : Q x Z T ≤ τ x Z T - 1 := count_le _ _
    have := (τ_spec x Z T).2.1
    have := lemma3 x Z T ξ T
    have : (Q x Z T : α) ≤ minG x Z ξ T T := cast_le (by omega)
    have := lemma2 x Z T hx
    grind
  have means := E_mono (n := T) hp fun Z => E_mono (n := T) hp (pathwise Z)
  simp only [E_add, E_const] at means
  rw [← E₂, (lemma4 x T hp T).2.2.2] at means
  have power (n : Nat) : 0 ≤ (1 - p) ^ n := by
    induction n with
    | zero => grind
    | succ n ih => have := mul_le (a := 0) (b := 1 - p) ih (by grind); grind
  have := mul_le (power (T + 1)) (Lean.Grind.Field.IsOrdered.inv_nonneg_iff.2 (by grind : 0 ≤ p))
  have : p ≠ 0 := by grind
  have : (1 - p) / p * (1 - (1 - p) ^ T) + 1 = 1 / p - (1 - p) ^ (T + 1) * p⁻¹ := by grind
  grind

end AppleTasting.Proof
