import Lean.Elab.Command
import Lean.Util.CollectAxioms
import AppleTasting.Statements

/-! The build fails here if a result rests on an unusual axiom, or skips one that it should use. -/

open Lean

/-- Each result, and earlier ones that it must use. For the paper's, those that its proof cites. -/
def results : List (Name × List Name) := [
  (`lemma1, []),
  (`lemma2, [`lemma1]),
  (`lemma3, []),
  (`lemma4, []),
  (`lemma5, [`lemma2, `lemma3, `lemma4]),
  (`lemma6, []),
  (`lemma7, [`lemma6]),
  (`lemma8, [`lemma5, `lemma6]),
  (`theorem1, [`lemma7, `lemma8]),
  (`theorem2, []),
  (`free_switching, []),
  (`theorem3, [`theorem1, `theorem2]),
  (`algorithm1_is_a_learner, []),
  (`lemma4_limit, [`lemma4]),
  (`reduction, []),
  (`upper_bound, [`lemma7, `lemma8]),
  (`lower_bound, []),
  (`head_start_waits, []),
  (`any_schedule, []),
  (`head_start_bound, [`any_schedule]),
  (`crash_bound, []),
  (`narrow_sandwich, [`head_start_bound, `crash_bound]),
  (`sticky_bound, []),
  (`unknown_horizon, []),
  (`adaptive, []),
  (`exit_rule, []),
  (`skyline_bound, [`exit_rule]),
  (`wait_bound, [`exit_rule])]

/-- Everything of this project that a proof uses, directly or not. -/
partial def used (env : Environment) (found : NameSet) (name : Name) : NameSet :=
  if found.contains name || name.getRoot != `AppleTasting then found else
    let direct := (env.find? name).map (·.getUsedConstantsAsSet.toList)
    (direct.getD []).foldl (used env) (found.insert name)

run_cmd for (name, cited) in results do
  let result ← getConstInfo (`AppleTasting ++ name)
  for assumed in ← collectAxioms result.name do
    unless [``propext, ``Classical.choice, ``Quot.sound].contains assumed do
      throwError "{name} rests on {assumed}"
  let route := used (← getEnv) {} result.name
  for earlier in cited do
    unless route.contains (`AppleTasting.Proof ++ earlier) do
      throwError "{name} does not use {earlier}"
  if [`exit_rule, `skyline_bound, `wait_bound].contains name then
    for replaced in [`lemma1, `lemma2, `lemma3, `lemma4] do
      if route.contains (`AppleTasting.Proof ++ replaced) then
        throwError "{name} uses {replaced}, which it is meant to replace"
