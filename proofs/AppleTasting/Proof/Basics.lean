import AppleTasting.Definitions

/-! Counting, and the rules of means over coins. -/

namespace AppleTasting.Proof
open Lean.Grind

variable {α : Type} [OrderedField α]

@[simp] theorem cast_zero : ((0 : Nat) : α) = 0 := Semiring.natCast_zero

@[simp] theorem cast_one : ((1 : Nat) : α) = 1 := Semiring.natCast_one

theorem cast_add (m n : Nat) : ((m + n : Nat) : α) = m + n := Semiring.natCast_add m n

theorem cast_le {m n : Nat} (h : m ≤ n) : (m : α) ≤ n := OrderedRing.natCast_le_natCast_of_le m n h

theorem mul_le {a b c : α} (hc : 0 ≤ c) (h : a ≤ b) : c * a ≤ c * b :=
  OrderedRing.mul_le_mul_of_nonneg_left h hc

theorem cast_nonneg (n : Nat) : (0 : α) ≤ n := OrderedRing.natCast_nonneg

theorem mul_nonneg {a b : α} (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a * b := OrderedRing.mul_nonneg ha hb

theorem le_of_mul_le {a b c : α} (hc : 0 < c) (h : c * a ≤ c * b) : a ≤ b :=
  (Field.IsOrdered.mul_le_mul_iff_of_pos_left hc).1 h

theorem sq_le {a b : α} (ha : 0 ≤ a) (h : a ≤ b) : a ^ 2 ≤ b ^ 2 := by
  have := mul_nonneg (a := b - a) (b := b + a) (by grind) (by grind)
  grind

/-- Comparing squares does the work of taking roots. -/
theorem le_of_sq_le {a b : α} (hb : 0 ≤ b) (h : a ^ 2 ≤ b ^ 2) : a ≤ b := by
  have := OrderedRing.mul_pos (a := a - b) (b := a + b)
  grind

/-- All that the proofs need to know of 1/c. -/
theorem inverse {c : α} (hc : 0 < c) : 0 < 1 / c ∧ 1 / c * c = 1 := by
  rw [Field.div_eq_mul_inv, Semiring.one_mul]
  exact ⟨Field.IsOrdered.inv_pos_iff.2 hc, Field.inv_mul_cancel (by grind)⟩

theorem inverse_is_chance {c : α} (hc : 1 ≤ c) : 0 < 1 / c ∧ 1 / c ≤ 1 := by
  have ⟨positive, cancels⟩ := inverse (c := c) (by grind)
  have := mul_le (Std.le_of_lt positive) hc
  rw [cancels, Semiring.mul_one] at this
  exact ⟨positive, this⟩

theorem pos_nonneg (a : α) : 0 ≤ pos a := by grind [pos]

theorem s_zero (x : Nat → α) : s x 0 = 0 := rfl

theorem s_succ (x : Nat → α) (t : Nat) : s x (t + 1) = s x t + x (t + 1) := rfl

/-- A sum up to t reads only its first t terms. -/
theorem sum_congr {f g : Nat → α} {t : Nat} (h : ∀ u, 1 ≤ u → u ≤ t → f u = g u) :
    sum f t = sum g t := by
  induction t <;> grind [sum]

section Counting
variable (P : Nat → Prop) [DecidablePred P]

@[simp] theorem count_zero : count P 0 = 0 := rfl

theorem count_succ (n : Nat) : count P (n + 1) = count P n + if P (n + 1) then 1 else 0 := by
  simp [count, List.range'_concat, List.countP_cons, Nat.add_comm]

theorem cast_count_succ (n : Nat) : (count P (n + 1) : α) = count P n + 𝕀 (P (n + 1)) := by
  rw [count_succ, cast_add, 𝕀]
  split <;> simp

theorem count_le (n : Nat) : count P n ≤ n := by
  induction n <;> grind [count_succ, count_zero]

theorem count_mono {m n : Nat} (h : m ≤ n) : count P m ≤ count P n := by
  induction h <;> grind [count_succ]

theorem count_congr (P' : Nat → Prop) [DecidablePred P'] (n : Nat)
    (h : ∀ t, 1 ≤ t → t ≤ n → (P t ↔ P' t)) : count P n = count P' n := by
  induction n <;> grind [count_succ, count_zero]

theorem first_spec (n : Nat) :
    1 ≤ first P n ∧ first P n ≤ n + 1 ∧ (first P n ≤ n → P (first P n)) ∧
    ∀ t, 1 ≤ t → t < first P n → ¬ P t := by
  unfold first
  cases h : (List.range' 1 n).find? P with
  | none => rw [List.find?_range'_eq_none] at h; grind
  | some t => rw [List.find?_range'_eq_some] at h; grind

theorem first_le {n t : Nat} (h1 : 1 ≤ t) (h : P t) : first P n ≤ t := by
  have := first_spec P n
  grind

theorem first_congr (P' : Nat → Prop) [DecidablePred P'] (n : Nat)
    (h : ∀ t, 1 ≤ t → t ≤ n → (P t ↔ P' t)) : first P n = first P' n := by
  have := first_spec P n
  have := first_spec P' n
  grind

theorem first_succ (n : Nat) :
    first P (n + 1) = if first P n ≤ n ∨ P (n + 1) then first P n else n + 2 := by
  have := first_spec P n
  have := first_spec P (n + 1)
  grind

end Counting

/-- Two lists of coins agree in their first n places. -/
def Agree (n : Nat) (Z Z' : Coins) : Prop := ∀ t, 1 ≤ t → t ≤ n → Z t = Z' t

theorem Agree.mono {m n : Nat} {Z Z' : Coins} (h : Agree n Z Z') (hm : m ≤ n) : Agree m Z Z' :=
  fun t h1 ht => h t h1 (by omega)

theorem agree_set {n t : Nat} (h : n < t) (Z : Coins) (z : Bool) : Agree n (Z.set t z) Z := by
  grind [Agree, Coins.set]

@[simp] theorem set_same (Z : Coins) (t : Nat) (z : Bool) : Z.set t z t = z := by simp [Coins.set]

/-- p_1, …, p_n lie in [0, 1]. -/
def Chances (p : Nat → α) (n : Nat) : Prop := ∀ t, 1 ≤ t → t ≤ n → 0 ≤ p t ∧ p t ≤ 1

variable {p : Nat → α} {n : Nat} {f g : Coins → α}

theorem mean_congr (h : ∀ Z, f Z = g Z) : mean p n f = mean p n g := by rw [funext h]

theorem mean_const (a : α) : mean p n (fun _ => a) = a := by
  induction n with
  | zero => rfl
  | succ n ih => rw [mean]; exact Eq.trans (mean_congr (g := fun _ => a) (by grind)) ih

theorem mean_linear (a b : α) :
    mean p n (fun Z => a * f Z + b * g Z) = a * mean p n f + b * mean p n g := by
  induction n generalizing f g with
  | zero => rfl
  | succ n ih => simp only [mean, ← ih]; exact mean_congr (by grind)

theorem mean_add : mean p n (fun Z => f Z + g Z) = mean p n f + mean p n g := by
  simpa only [Semiring.one_mul] using mean_linear (p := p) (n := n) (f := f) (g := g) 1 1

theorem mean_mul (a : α) : mean p n (fun Z => a * f Z) = a * mean p n f := by
  simpa only [Semiring.zero_mul, Semiring.add_zero] using
    mean_linear (p := p) (n := n) (f := f) (g := f) a 0

theorem mean_mono (hp : Chances p n) (h : ∀ Z, f Z ≤ g Z) : mean p n f ≤ mean p n g := by
  induction n generalizing f g with
  | zero => exact h _
  | succ n ih =>
    refine ih (fun t h1 ht => hp t h1 (by omega)) fun Z => ?_
    have ⟨h0, h1⟩ := hp (n + 1) (by omega) (by omega)
    have := mul_le h0 (h (Z.set (n + 1) true))
    have := mul_le (c := 1 - p (n + 1)) (by grind) (h (Z.set (n + 1) false))
    grind

/-- Some outcome is at least the mean. -/
theorem exists_ge_mean (hp : Chances p n) (f : Coins → α) : ∃ Z, mean p n f ≤ f Z := by
  induction n generalizing f with
  | zero => exact ⟨_, Std.le_refl _⟩
  | succ n ih =>
    have ⟨Z, h⟩ := ih (fun t h1 ht => hp t h1 (by omega)) fun Z =>
      (1 - p (n + 1)) * f (Z.set (n + 1) false) + p (n + 1) * f (Z.set (n + 1) true)
    have ⟨h0, h1⟩ := hp (n + 1) (by omega) (by omega)
    rw [mean]
    clear ih hp
    rcases Std.le_total (a := f (Z.set (n + 1) false)) (b := f (Z.set (n + 1) true)) with le | le
    · have := mul_le (c := 1 - p (n + 1)) (by grind) le
      exact ⟨Z.set (n + 1) true, by grind⟩
    · have := mul_le h0 le
      exact ⟨Z.set (n + 1) false, by grind⟩

/-- The mean number of coins that show 1. -/
theorem mean_count : mean p n (fun Z => (count (Z · = true) n : α)) = sum p n := by
  induction n with
  | zero => exact cast_zero
  | succ n ih =>
    rw [sum, ← ih, ← mean_const (p := p) (n := n) (p (n + 1)), ← mean_add]
    refine mean_congr (n := n) fun Z => ?_
    have past (z) : count (Z.set (n + 1) z · = true) n = count (Z · = true) n :=
      count_congr _ _ _ (by grind [Coins.set])
    simp only [cast_count_succ, past, set_same, 𝕀]
    grind

theorem E_mono {p : α} (hp : 0 < p ∧ p ≤ 1) (h : ∀ Z, f Z ≤ g Z) : E p n f ≤ E p n g :=
  mean_mono (by grind [Chances]) h

theorem E_add {p : α} : E p n (fun Z => f Z + g Z) = E p n f + E p n g := mean_add

theorem E_mul {p : α} (a : α) : E p n (fun Z => a * f Z) = a * E p n f := mean_mul a

theorem E_const {p : α} (a : α) : E p n (fun _ => a) = a := mean_const a

theorem E_congr {p : α} (h : ∀ Z, f Z = g Z) : E p n f = E p n g := mean_congr h

theorem E_succ {p : α} : E p (n + 1) f =
    E p n fun Z => (1 - p) * f (Z.set (n + 1) false) + p * f (Z.set (n + 1) true) := rfl

end AppleTasting.Proof
