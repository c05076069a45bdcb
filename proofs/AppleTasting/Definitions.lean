/-!
# The definitions

Everything that `Statements.lean` speaks of, in the paper's symbols.

Rounds are numbered from 1. The rewards are a function `x`, and the coins a function `Z`, with
`true` for 1. A game of `T` rounds reads only `x 1, …, x T` and `Z 1, …, Z T`.
-/

namespace AppleTasting
open Lean.Grind Std  -- Lean's own fields and orders

/-! ## Numbers -/

/-- Any ordered field. The real numbers are one. So are the rationals, on which all this runs. -/
class OrderedField (α : Type) extends
    Field α, LE α, LT α, LawfulOrderLT α, IsLinearOrder α, OrderedRing α where
  [decidableLE : DecidableLE α]
  [decidableLT : DecidableLT α]

attribute [instance_reducible, instance] OrderedField.decidableLE OrderedField.decidableLT
attribute [scoped instance] Semiring.natCast  -- a count may stand for a number of the field

instance : OrderedField Rat where

variable {α : Type} [OrderedField α]

/-- [a]₊, the larger of 0 and a. -/
def pos (a : α) : α := if 0 ≤ a then a else 0

/-- f 1 + … + f n. -/
def sum (f : Nat → α) : Nat → α
  | 0 => 0
  | n + 1 => sum f n + f (n + 1)

/-- How many of 1, …, n have the property P. -/
def count (P : Nat → Prop) [DecidablePred P] (n : Nat) : Nat := (List.range' 1 n).countP P

/-- The first of 1, …, n with the property P, or n + 1 if there is none. -/
def first (P : Nat → Prop) [DecidablePred P] (n : Nat) : Nat :=
  ((List.range' 1 n).find? P).getD (n + 1)

/-! ## Coins -/

abbrev Coins := Nat → Bool

/-- The coins Z, with coin t turned to show z. -/
def Coins.set (Z : Coins) (t : Nat) (z : Bool) : Coins := fun u => if u = t then z else Z u

/-- The mean of f over n independent coins, where coin t shows 1 with chance p t. -/
def mean (p : Nat → α) : Nat → (Coins → α) → α
  | 0, f => f fun _ => false
  | n + 1, f => mean p n fun Z =>
      (1 - p (n + 1)) * f (Z.set (n + 1) false) + p (n + 1) * f (Z.set (n + 1) true)

/-- The mean of f over n independent Bernoulli-p coins. -/
def E (p : α) (n : Nat) (f : Coins → α) : α := mean (fun _ => p) n f

/-- The indicator of P. Its mean is the chance of P. -/
def 𝕀 (P : Prop) [Decidable P] : α := if P then 1 else 0

/-! ## The game -/

/-- The revealing action, and the blind one. -/
inductive Action | r | b
  deriving DecidableEq

/-- What the learner saw in each past round, latest first: `some` reward after r, `none` after b. -/
abbrev History (α : Type) := List (Option α)

/-- A learner whose randomness is fixed. It chooses from what it has seen, and from nothing else. -/
abbrev Strategy (α : Type) := History α → Action

/-- The protocol: what π has seen after t rounds. -/
def seen (π : Strategy α) (x : Nat → α) : Nat → History α
  | 0 => []
  | t + 1 =>
    let past := seen π x t
    (if π past = .r then some (x (t + 1)) else none) :: past

/-- A_t, the action of round t. -/
def A (π : Strategy α) (x : Nat → α) (t : Nat) : Action := π (seen π x (t - 1))

/-- The rewards x_1, …, x_T lie in [-1, 1]. -/
def Bounded (x : Nat → α) (T : Nat) : Prop := ∀ t, 1 ≤ t → t ≤ T → -1 ≤ x t ∧ x t ≤ 1

/-- The path, s_t. -/
def s (x : Nat → α) (t : Nat) : α := sum x t

/-- N_T, the number of t in 1, …, T - 1 with A_t ≠ A_(t+1). The first action is free. -/
def N (π : Strategy α) (x : Nat → α) (T : Nat) : Nat :=
  count (fun t => A π x t ≠ A π x (t + 1)) (T - 1)

/-- The sum of x_t over the rounds with A_t = a. For b, these are the learner's earnings. -/
def sumOver (a : Action) (π : Strategy α) (x : Nat → α) (T : Nat) : α :=
  sum (fun t => if A π x t = a then x t else 0) T

/-- The regret of one game. -/
def regret (π : Strategy α) (x : Nat → α) (T : Nat) : α :=
  pos (s x T) - sumOver .b π x T + N π x T

/-! ## Algorithm 1 -/

inductive Mode | blind | inspection
  deriving DecidableEq

/-- The mode, and the sum C of the current inspection run. -/
structure State (α : Type) where
  mode : Mode
  C : α

/-- The state after one more round, given what that round showed. -/
def State.next (σ : State α) : Option α → State α
  | none => σ
  | some reward =>
    let C := if σ.mode = .blind then reward else σ.C + reward
    if 0 ≤ C then ⟨.blind, 0⟩ else ⟨.inspection, C⟩

/-- The state after a whole history. -/
def State.after (start : State α) : History α → State α
  | [] => start
  | latest :: past => (start.after past).next latest

/-- Play b if the round begins in blind mode and its coin shows 0. Otherwise play r. -/
def probing (start : State α) (Z : Coins) : Strategy α := fun past =>
  if (start.after past).mode = .blind ∧ Z (past.length + 1) = false then .b else .r

/-- Algorithm 1, with the coins Z. It starts in blind mode, with C = 0. -/
def algorithm1 (Z : Coins) : Strategy α := probing ⟨.blind, 0⟩ Z

/-- R_T, the expected regret of Algorithm 1 with parameter p. -/
def R (p : α) (x : Nat → α) (T : Nat) : α := E p T fun Z => regret (algorithm1 Z) x T

/-- R_sw, the expected number of switches. -/
def Rsw (p : α) (x : Nat → α) (T : Nat) : α := E p T fun Z => N (algorithm1 Z) x T

/-- R_insp, the expected sum of the rewards passed up. -/
def Rinsp (p : α) (x : Nat → α) (T : Nat) : α := E p T fun Z => sumOver .r (algorithm1 Z) x T

/-- R_blind, the expected loss in blind rounds. -/
def Rblind (p : α) (x : Nat → α) (T : Nat) : α := E p T fun Z => -sumOver .b (algorithm1 Z) x T

/-! ## What the proof names, in a game of Algorithm 1 -/

/-- The mode after t rounds. -/
def modeAfter (x : Nat → α) (Z : Coins) (t : Nat) : Mode :=
  (State.after ⟨.blind, 0⟩ (seen (algorithm1 Z) x t)).mode

/-- Round t begins in blind mode. -/
abbrev BlindOpportunity (x : Nat → α) (Z : Coins) (t : Nat) : Prop :=
  modeAfter x Z (t - 1) = .blind

/-- An inspection run starts in round t. -/
abbrev Starts (x : Nat → α) (Z : Coins) (t : Nat) : Prop := BlindOpportunity x Z t ∧ Z t = true

/-- An inspection run is completed in round t. -/
abbrev Completes (x : Nat → α) (Z : Coins) (t : Nat) : Prop :=
  A (algorithm1 Z) x t = .r ∧ modeAfter x Z t = .blind

/-- M, the number of runs started. -/
def M (x : Nat → α) (Z : Coins) (T : Nat) : Nat := count (Starts x Z) T

/-- K, the number of runs completed. -/
def K (x : Nat → α) (Z : Coins) (T : Nat) : Nat := count (Completes x Z) T

/-- A run started in round t would be unfinished: s_u < s_(t-1) for every u in t, …, T. -/
abbrev Unfinished (x : Nat → α) (T t : Nat) : Prop := ∀ u, u ≤ T → t ≤ u → s x u < s x (t - 1)

/-- τ, the start of the first unfinished run, or T + 1 if there is none. -/
def τ (x : Nat → α) (Z : Coins) (T : Nat) : Nat :=
  first (fun t => Starts x Z t ∧ Unfinished x T t) T

/-- The depth, [-s_(τ-1)]₊. -/
def depth (x : Nat → α) (Z : Coins) (T : Nat) : α := pos (-s x (τ x Z T - 1))

/-- Round t is a rescue opportunity. -/
abbrev Rescue (x : Nat → α) (Z : Coins) (T t : Nat) : Prop :=
  1 ≤ t ∧ t ≤ T ∧ BlindOpportunity x Z t ∧ Unfinished x T t

/-- Q, the number of rescue opportunities strictly before τ. -/
def Q (x : Nat → α) (Z : Coins) (T : Nat) : Nat := count (Rescue x Z T) (τ x Z T - 1)

/-- Round t is a downcrossing of the level -k. -/
abbrev Downcrossing (x : Nat → α) (k t : Nat) : Prop := -k < s x (t - 1) ∧ s x t ≤ -k

/-- ρ_j, the time of the j-th rescue opportunity. T + 1 stands for the paper's ∞. -/
def ρ (x : Nat → α) (Z : Coins) (T j : Nat) : Nat := first (fun t => j ≤ count (Rescue x Z T) t) T

/-- Y_j, the coin of the j-th rescue opportunity, or the spare coin ξ_j if there is none. -/
def Y (x : Nat → α) (Z ξ : Coins) (T j : Nat) : Bool :=
  let t := ρ x Z T j
  if t ≤ T then Z t else ξ j

/-- min(G, n), where G = inf {j ≥ 1 : Y_j = 1} - 1 may be infinite. -/
def minG (x : Nat → α) (Z ξ : Coins) (T n : Nat) : Nat := first (fun j => Y x Z ξ T j = true) n - 1

/-- The mean over the learner's T coins Z and, independently, n spare coins ξ. -/
def E₂ (p : α) (T n : Nat) (f : Coins → Coins → α) : α := E p T fun Z => E p n fun ξ => f Z ξ

/-! ## Every randomised learner -/

/-- A source of randomness, known only by the rules that every expectation obeys.
Any probability space is one, with its integrable functions and its integral. -/
structure Chance (α : Type) [OrderedField α] (Ω : Type) where
  Integrable : (Ω → α) → Prop
  E : (Ω → α) → α
  const : ∀ a, Integrable (fun _ => a) ∧ E (fun _ => a) = a
  linear : ∀ a b f g, Integrable f → Integrable g →
    Integrable (fun ω => a * f ω + b * g ω) ∧ E (fun ω => a * f ω + b * g ω) = a * E f + b * E g
  mono : ∀ f g, Integrable f → Integrable g → (∀ ω, f ω ≤ g ω) → E f ≤ E g

/-- A learner for T rounds draws all its randomness ω, and then follows a strategy.
All that we ask is that its expected regret exists. -/
structure Learner (α : Type) [OrderedField α] (T : Nat) where
  Ω : Type
  chance : Chance α Ω
  strategy : Ω → Strategy α
  integrable : ∀ x, Bounded x T → chance.Integrable fun ω => regret (strategy ω) x T

/-- R_T^π(x), the expected regret of any learner. -/
def Learner.R {T : Nat} (π : Learner α T) (x : Nat → α) : α :=
  π.chance.E fun ω => regret (π.strategy ω) x T

/-! ## An easier game -/

/-- An action for each sequence and round. It may depend on every earlier reward, seen or not. -/
structure Informed (α : Type) where
  A : (Nat → α) → Nat → Action
  past_only : ∀ x y t, (∀ u, 1 ≤ u → u < t → x u = y u) → A x t = A y t

/-- The regret of one game, when switching is free. -/
def Informed.regret (π : Informed α) (x : Nat → α) (T : Nat) : α :=
  pos (s x T) - sum (fun t => if π.A x t = .b then x t else 0) T

/-! ## The original game

Here r earns v_t and shows the pair (v_t, w_t), while b earns w_t and shows nothing. So the protocol
is the one above, with pairs in place of numbers. -/

/-- The rewards v_1, …, v_T lie in [0, 1]. -/
def InUnit (v : Nat → α) (T : Nat) : Prop := ∀ t, 1 ≤ t → t ≤ T → 0 ≤ v t ∧ v t ≤ 1

/-- The regret of one game: the better fixed action's total, less the learner's, plus switches. -/
def originalRegret (π : Strategy (α × α)) (v w : Nat → α) (T : Nat) : α :=
  let pairs := fun t => (v t, w t)
  let best := if sum v T ≤ sum w T then sum w T else sum v T
  best - sum (fun t => if A π pairs t = .r then v t else w t) T + N π pairs T

/-! ## Limits -/

/-- No number is above all of 0, 1, 2, …. This is true of the reals, and of the rationals. -/
def Archimedean (α : Type) [OrderedField α] : Prop := ∀ a : α, ∃ n : Nat, a ≤ n

/-- f n tends to the limit l as n grows. -/
def TendsTo (f : Nat → α) (l : α) : Prop :=
  ∀ ε, 0 < ε → ∃ n₀, ∀ n, n₀ ≤ n → l - ε ≤ f n ∧ f n ≤ l + ε

/-! ## A head start -/

/-- Play r until the path reaches H, and then Algorithm 1. The wait is an inspection run that opens
H in debt: its sum is s_t - H, so it ends as soon as s_t ≥ H. See `head_start_waits`. -/
def headStart (H : α) (Z : Coins) : Strategy α :=
  probing (if 0 < H then ⟨.inspection, -H⟩ else ⟨.blind, 0⟩) Z

/-- m is the largest of s_0, …, s_T. -/
def Peak (x : Nat → α) (T : Nat) (m : α) : Prop :=
  (∀ t, t ≤ T → s x t ≤ m) ∧ ∃ t, t ≤ T ∧ s x t = m

/-- The regret of one game against the fixed action a alone. `regret` is the larger of the two. -/
def regretAgainst (a : Action) (π : Strategy α) (x : Nat → α) (T : Nat) : α :=
  (if a = .b then s x T else 0) - sumOver .b π x T + N π x T

/-- The rising rate's allowance with k rounds to go, if h is to be left at the end. -/
def allowance (h : α) : Nat → α
  | 0 => h
  | k + 1 => allowance h k + 3 * (1 / (3 + allowance h k))

/-- The rising rate, p_t = 1/(3 + u_(t+1)). -/
def rising (h : α) (T t : Nat) : α := 1 / (3 + allowance h (T - t))

/-- The mean of f H, where H is one of 0, …, n, and P(H ≤ j) = r^(n - j). -/
def overStart (r : α) (f : Nat → α) : Nat → α
  | 0 => f 0
  | n + 1 => r * overStart r f n + (1 - r) * f (n + 1)

/-- The expected regret of such a random head start, followed by the rising rate with h = n. -/
def Rhead (r : α) (n : Nat) (x : Nat → α) (T : Nat) : α :=
  overStart r (fun H => mean (rising (n : α) T) T fun Z => regret (headStart (H : α) Z) x T) n

/-! ## Sticky signs -/

/-- Signs that start from +1 before round 1, and flip in each round whose coin shows 1. -/
def flips (Z : Coins) : Nat → α
  | 0 => 1
  | t + 1 => if Z (t + 1) then -flips Z t else flips Z t

/-- The mean of f over T sticky signs with a = 2/3. The first sign is fair. Each later one is drawn
afresh with chance 1/3, so it differs from the one before it with chance 1/6. -/
def stickyMean (T : Nat) (f : (Nat → α) → α) : α :=
  mean (fun t => if t = 1 then 1/2 else 1/6) T fun Z => f (flips Z)

/-! ## An adversary who watches -/

/-- The rewards x are those of a game between π and the watcher, who sees the last action.
It plays 0 in round 1, and then +1 after each r, and -1 after each b. -/
abbrev Watched (π : Strategy α) (x : Nat → α) (T : Nat) : Prop :=
  ∀ t, t < T → x (t + 1) = if t = 0 then 0 else if A π x t = .r then 1 else -1

end AppleTasting
