import AppleTasting.Proof.Rounds

/-! The game on pairs (v, w), and the game on x = w - v. -/

namespace AppleTasting.Proof

/-- Follow π, but pass each observation through f first. -/
def translated {β γ : Type} (f : β → γ) (π : Strategy γ) : Strategy β :=
  fun past => π (past.map (Option.map f))

theorem A_translated {β γ : Type} (f : β → γ) (π : Strategy γ) (y : Nat → β) :
    A (translated f π) y = A π fun t => f (y t) := by
  have same (t) : (seen (translated f π) y t).map (Option.map f) = seen π (fun t => f (y t)) t := by
    induction t with
    | zero => rfl
    | succ t ih => rw [seen, seen, ← ih, List.map_cons, apply_ite (Option.map f)]; rfl
  exact funext fun t => congrArg π (same (t - 1))

variable {α : Type} [OrderedField α]

/-- The same actions have the same regret: the learner and both fixed actions lose v_t alike. -/
theorem same_regret {π : Strategy α} {π' : Strategy (α × α)} {v w x : Nat → α} (T : Nat)
    (hx : ∀ t, x t = w t - v t) (actions : A π' (fun t => (v t, w t)) = A π x) :
    originalRegret π' v w T = regret π x T := by
  have path : s x T = sum w T - sum v T := by
    induction T with
    | zero => grind [s_zero, sum]
    | succ t ih => rw [s_succ, sum, sum, ih, hx]; clear hx; grind
  have earnings : sum (fun t => if A π x t = .r then v t else w t) T =
      sum v T + sumOver .b π x T := by
    clear path
    induction T with
    | zero => grind [sumOver_zero, sum]
    | succ t ih => rw [sumOver_succ, sum, sum, ih, hx]; clear hx ih; cases A π x (t + 1) <;> grind
  simp only [originalRegret, regret, N, actions, earnings, path, pos]
  clear hx actions earnings path
  grind

/-- A strategy for x plays the original game, by working out w_t - v_t after each r. -/
theorem to_original (π : Strategy α) :
    ∃ π' : Strategy (α × α), ∀ v w T, InUnit v T → InUnit w T →
      let x := fun t => w t - v t
      Bounded x T ∧ originalRegret π' v w T = regret π x T := by
  refine ⟨translated (fun pair => pair.2 - pair.1) π, fun v w T hv hw => ⟨fun t h1 ht => ?_, ?_⟩⟩
  · have := hv t h1 ht
    have := hw t h1 ht
    grind
  · exact same_regret T (fun _ => rfl) (A_translated _ π _)

/-- A strategy for the original game plays on x, by making up a pair whose difference is x_t. -/
theorem from_original (π' : Strategy (α × α)) :
    ∃ π : Strategy α, ∀ x T, Bounded x T →
      let v := fun t => pos (-x t)
      let w := fun t => pos (x t)
      InUnit v T ∧ InUnit w T ∧ originalRegret π' v w T = regret π x T := by
  refine ⟨translated (fun y => (pos (-y), pos y)) π', fun x T hx => ⟨?_, ?_, ?_⟩⟩
  · intro t h1 ht; have := hx t h1 ht; grind [pos]
  · intro t h1 ht; have := hx t h1 ht; grind [pos]
  · exact same_regret T (fun _ => by grind [pos]) (by rw [A_translated])

end AppleTasting.Proof
