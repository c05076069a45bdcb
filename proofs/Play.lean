import AppleTasting.Definitions

/-!
Runs the definitions on rational numbers, for `tests/core/test_proofs.py` to compare with `atlib`.
Each line of input is a question, such as `means;-1 1/2 1/2;1/3`, and gets one line of answer.
-/

open AppleTasting

def number (text : String) : Rat :=
  match text.splitOn "/" with
  | [above, below] => mkRat above.toInt! below.toNat!
  | _ => text.toInt!

def rounds (values : List Rat) (t : Nat) : Rat := values[t - 1]!

def coins (values : List Rat) : Coins := fun t => rounds values t == 1

def actions (π : Strategy Rat) (x : Nat → Rat) (T : Nat) : String :=
  .ofList <| (List.range' 1 T).map fun t => if A π x t = .r then 'r' else 'b'

/-- For the original game: play r until a round shows v < w, then b until a coin shows 1. -/
def cautious (Z : Coins) : Strategy (Rat × Rat)
  | [] => .r
  | some (v, w) :: _ => if w ≤ v then .r else .b
  | none :: past => if Z (past.length + 2) then .r else .b

def answer (x : Nat → Rat) (T : Nat) : String → List (List Rat) → Option (List String)
  | "game", [probes, spare] =>
    let (Z, ξ, n) := (coins probes, coins spare, spare.length)
    let π := algorithm1 Z
    let Ys := (List.range' 1 n).map fun j => if Y x Z ξ T j then '1' else '0'
    [actions π x T, .ofList Ys, s!"{regret π x T}", s!"{depth x Z T}"] ++
      [τ x Z T, Q x Z T, minG x Z ξ T n, N π x T, M x Z T, K x Z T].map toString
  | "means", [[p]] =>
    [R p x T, Rsw p x T, Rinsp p x T, Rblind p x T, E p T (depth x · T), E p T (Q x · T),
      E p T (M x · T), E p T (K x · T)].map toString
  | "headStart", [[H], probes] =>
    let π := headStart H (coins probes)
    [actions π x T, s!"{regretAgainst .b π x T}", s!"{regretAgainst .r π x T}"]
  | "schedule", [[H], p] => [s!"{mean (rounds p) T fun Z => regret (headStart H Z) x T}"]
  | "original", [w, probes] => [s!"{originalRegret (cautious (coins probes)) x (rounds w) T}"]
  | "sticky", [] =>
    [s!"{(stickyMean T fun y => 𝕀 (∀ t, t < T → y (t + 1) = x (t + 1)) : Rat)}"]
  | "watched", [probes] =>
    let π := algorithm1 (coins probes)
    [s!"{decide (Watched π x T)}", s!"{regret π x T}"]
  | _, _ => none

def main : IO Unit := do
  for line in ← (← IO.getStdin).lines do
    let unreadable := IO.userError s!"cannot read the question {line}"
    let question :: fields := line.splitOn ";" | throw unreadable
    let x :: rest := fields.map fun field => (field.splitOn " ").map number | throw unreadable
    let some words := answer (rounds x) x.length question rest | throw unreadable
    IO.println (" ".intercalate words)
