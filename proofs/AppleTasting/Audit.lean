import Lean.Elab.Command
import Lean.Util.CollectAxioms
import AppleTasting.Statements

/-! The build fails here if a result rests on an unusual axiom, or leaves the paper's route. -/

open Lean

/-- Each result, and the results that its proof in the paper cites. -/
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
  (`head_start_waits, []),
  (`any_schedule, [])]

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
      throwError "{name} does not use {earlier}, as it does in the paper"
