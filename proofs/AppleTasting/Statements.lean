import AppleTasting.Proof.Anytime
import AppleTasting.Proof.Limit
import AppleTasting.Proof.Narrow
import AppleTasting.Proof.Reduction
import AppleTasting.Proof.Skyline
import AppleTasting.Proof.Sticky
import AppleTasting.Proof.Watcher

/-!
# The statements

The results of Cesari and Colomboni's *Two-Action Apple Tasting with Switching Costs*, under the
paper's numbers, and then some of our own. Their words are defined in `Definitions.lean`. What
follows each statement's last `:=` is a proof, which Lean checks, and which need not be read.

Each result holds in every ordered field, for every horizon T and every reward sequence x. Where a
proof does not need one of the paper's hypotheses, such as `Bounded x T`, it is left out.
A field need not have roots, so c > 0 with c² = 3T stands for √(3T). Then 2c is 2√3·√T, and
c/6 is √T/(2√3). `upper_bound` and `lower_bound` need no exact root.
-/

namespace AppleTasting

-- Each statement holds for all values of the letters that it names.
variable {α : Type} [OrderedField α] (x : Nat → α) (T : Nat) (Z ξ : Coins) (p c : α)

/-! ## The paper's results -/

/-- If s_(τ-1) ≤ -k, then the last downcrossing t of -k before τ is a rescue opportunity. -/
theorem lemma1 (k t : Nat) (deep : s x (τ x Z T - 1) ≤ -k)
    (before : t < τ x Z T) (down : Downcrossing x k t)
    (last : ∀ u, t < u → u < τ x Z T → ¬ Downcrossing x k u) :
    Rescue x Z T t :=
  Proof.lemma1 x Z T deep before down last

/-- A deep fall passes many rescue opportunities. -/
theorem lemma2 (hx : Bounded x T) :
    depth x Z T ≤ Q x Z T + 1 :=
  Proof.lemma2 x Z T hx

/-- Q ≤ G for every outcome. As G may be infinite, both sides are capped, at every n. -/
theorem lemma3 (n : Nat) :
    min (Q x Z T) n ≤ minG x Z ξ T n :=
  Proof.lemma3 x Z T ξ n

/-- For every n, the coins Y_1, …, Y_n are independent and Bernoulli-p: each pattern y has the
product chance. So P(G = m) = (1 - p)^m·p, and P(G ≥ n) = (1 - p)^n. The last line is the mean of
min(G, n). The paper's "G is finite almost surely" and "E[G] = (1 - p)/p" are the limits of the
last two lines as n grows, which `lemma4_limit` takes. -/
theorem lemma4 (hp : 0 < p ∧ p ≤ 1) (n : Nat) :
    (∀ y : Coins, E₂ p T n (fun Z ξ => 𝕀 (∀ j ≤ n, 1 ≤ j → Y x Z ξ T j = y j)) =
      p^(count (y · = true) n) * (1-p)^(count (y · = false) n)) ∧
    (∀ m < n, E₂ p T n (fun Z ξ => 𝕀 (minG x Z ξ T n = m)) = (1-p)^m * p) ∧
    E₂ p T n (fun Z ξ => 𝕀 (minG x Z ξ T n = n)) = (1-p)^n ∧
    E₂ p T n (fun Z ξ => minG x Z ξ T n) = (1-p)/p * (1 - (1-p)^n) :=
  Proof.lemma4 x T hp n

/-- The rescue-opportunity lemma. -/
theorem lemma5 (hx : Bounded x T) (hp : 0 < p ∧ p ≤ 1) :
    E p T (fun Z => depth x Z T) ≤ 1/p :=
  Proof.lemma5 x T hx hp

/-- Runs and switches. -/
theorem lemma6 (hp : 0 < p ∧ p ≤ 1) :
    E p T (fun Z => K x Z T) ≤ E p T (fun Z => M x Z T) ∧
    E p T (fun Z => M x Z T) ≤ p*T ∧
    Rsw p x T ≤ 2*p*T :=
  Proof.lemma6 x T hp

/-- The inspection term, when b is the best fixed action. -/
theorem lemma7 (hx : Bounded x T) (hp : 0 < p ∧ p ≤ 1) (up : 0 ≤ s x T) :
    Rinsp p x T ≤ p*T ∧ R p x T ≤ 3*p*T :=
  Proof.lemma7 x T hx hp up

/-- The blind term, when r is the best fixed action. -/
theorem lemma8 (hx : Bounded x T) (hp : 0 < p ∧ p ≤ 1) (down : s x T < 0) :
    Rblind p x T ≤ 1/p + p*T ∧ R p x T ≤ 1/p + 3*p*T :=
  Proof.lemma8 x T hx hp down

/-- The upper bound, for every p, and for p = 1/√(3T). -/
theorem theorem1 (hx : Bounded x T) :
    (∀ p : α, 0 < p ∧ p ≤ 1 → R p x T ≤ 1/p + 3*p*T) ∧
    (∀ c : α, 0 < c ∧ c^2 = 3*T → R (1/c) x T ≤ 2*c) :=
  Proof.theorem1 x T hx

/-- The lower bound: on some sequence, any learner has expected regret at least √T/(2√3). -/
theorem theorem2 (hc : 0 < c ∧ c^2 = 3*T) (π : Learner α T) :
    ∃ x, Bounded x T ∧ c/6 ≤ π.R x :=
  Proof.theorem2 hc π

/-- The paper's remark that Theorem 2 holds when switching is free. It does so even for a learner
that sees every reward after its round. -/
theorem free_switching (hc : 0 < c ∧ c^2 = 3*T) {Ω : Type} (P : Chance α Ω) (π : Ω → Informed α)
    (integrable : ∀ x, Bounded x T → P.Integrable fun ω => (π ω).regret x T) :
    ∃ x, Bounded x T ∧ c/6 ≤ P.E fun ω => (π ω).regret x T :=
  Proof.fair_signs_force (Std.le_of_eq hc.2) P π _ integrable fun _ _ => Std.le_refl _

/-- The sandwich c/6 ≤ R*_T ≤ 2c, where R*_T is the infimum over π of the supremum over x. A field
need not have infima, so each half is given by its witness: a sequence for each learner, and one
learner, the tuned Algorithm 1, for all sequences. -/
theorem theorem3 (hc : 0 < c ∧ c^2 = 3*T) :
    (∀ π : Learner α T, ∃ x, Bounded x T ∧ c/6 ≤ π.R x) ∧
    (∃ π : Learner α T, ∀ x, Bounded x T → π.R x = R (1/c) x T ∧ π.R x ≤ 2*c) :=
  Proof.theorem3 hc

/-- Algorithm 1 is one of the learners of Theorems 2 and 3. Its randomness is its T coins, whose
mean `E p T` obeys the rules of an expectation, and its strategy is `algorithm1`. -/
theorem algorithm1_is_a_learner (hp : 0 < p ∧ p ≤ 1) :
    ∃ coins integrable, coins.E = E p T ∧
      ∀ x, Learner.R (T := T) ⟨Coins, coins, algorithm1, integrable⟩ x = R p x T :=
  ⟨(Proof.learner p hp T).chance, fun _ _ => trivial, rfl, fun _ => rfl⟩

/-- The limits in Lemma 4. P(G ≥ n) tends to 0, so G is finite almost surely. E[min(G, n)] tends to
(1 - p)/p, and that limit is E[G]. -/
theorem lemma4_limit (archimedean : Archimedean α) (hp : 0 < p ∧ p ≤ 1) :
    TendsTo (fun n => E₂ p T n (fun Z ξ => 𝕀 (minG x Z ξ T n = n))) 0 ∧
    TendsTo (fun n => E₂ p T n (fun Z ξ => minG x Z ξ T n)) ((1-p)/p) :=
  Proof.lemma4_limit x T archimedean hp

/-- The game on x and the original game are equivalent. A strategy for either gives one for the
other, which has the same regret on the corresponding rewards. This holds game by game, and so for
each draw of a randomised learner. The first half carries upper bounds to the original game, and the
second carries lower bounds. -/
theorem reduction :
    (∀ π : Strategy α, ∃ π' : Strategy (α × α), ∀ v w T, InUnit v T → InUnit w T →
      let x := fun t => w t - v t
      Bounded x T ∧ originalRegret π' v w T = regret π x T) ∧
    (∀ π' : Strategy (α × α), ∃ π : Strategy α, ∀ x T, Bounded x T →
      let v := fun t => pos (-x t)
      let w := fun t => pos (x t)
      InUnit v T ∧ InUnit w T ∧ originalRegret π' v w T = regret π x T) :=
  ⟨Proof.to_original, Proof.from_original⟩

/-- R*_T ≤ 2c for every c ≥ √(3T), by Algorithm 1 with p = 1/c. Such a c exists at every horizon,
even among the rationals. -/
theorem upper_bound (hc : 0 < c ∧ 3*T ≤ c^2) :
    ∃ π : Learner α T, ∀ x, Bounded x T → π.R x = R (1/c) x T ∧ π.R x ≤ 2*c :=
  Proof.upper_bound hc

/-- c/6 ≤ R*_T for every c ≤ √(3T). -/
theorem lower_bound (hc : c^2 ≤ 3*T) (π : Learner α T) :
    ∃ x, Bounded x T ∧ c/6 ≤ π.R x :=
  Proof.lower_bound hc π

/-! ## Beyond the paper -/

/-- `headStart` is the schedule bound's learner. If the path is under H before time w, it plays r
in rounds 1 to w. If the path then reaches H, it plays the rest as a new game of Algorithm 1. -/
theorem head_start_waits (H : α) (w : Nat) (under : ∀ t < w, s x t < H) (t : Nat) (ht : 1 ≤ t) :
    (t ≤ w → A (headStart H Z) x t = .r) ∧
    (H ≤ s x w →
      A (headStart H Z) x (w + t) = A (algorithm1 fun j => Z (w + j)) (fun j => x (w + j)) t) :=
  Proof.head_start_waits x Z under ht

/-- The schedule bound of notebook 15. The learner waits for a head start H, and then probes with
chance p_t in round t. Any allowance u that meets the two conditions bounds its mean regret against
each fixed action. Here m is the path's peak. With H = 0 there is no wait, and nothing is paid
for it. -/
theorem any_schedule (hx : Bounded x T) (m : α) (hm : Peak x T m) (H : α)
    (p u : Nat → α) (hp : ∀ t, 1 ≤ t → t ≤ T → 0 ≤ p t ∧ p t ≤ 1) (last : 0 ≤ u (T+1))
    (hu : ∀ t, 1 ≤ t → t ≤ T → u (t+1) + 3 * p t ≤ u t ∧ 1 + (1 - p t) * u (t+1) ≤ u t) :
    let wait := if 0 < H then H + 2 else 0
    mean p T (fun Z => regretAgainst .b (headStart H Z) x T) ≤ wait + u 1 - u (T+1) ∧
    mean p T (fun Z => regretAgainst .r (headStart H Z) x T) ≤ 𝕀 (H ≤ m) * (wait + u 1 - m) :=
  Proof.any_schedule x T hx hm hp last hu

/-- The head-start bound of notebook 15, with a head start that is a whole number from 0 to n.
For every U ≥ 2 + √(n² + 6T), one learner has expected regret at most U·rⁿ on every sequence, where
r = U/(U + 1). This r stands where the notebook has e^(-1/U), which is a little smaller.
The equation shows that the learner's randomness is ordinary: its regret is a finite mean. -/
theorem head_start_bound (n : Nat) (U : α) (hU : 2 ≤ U ∧ (n : α)^2 + 6*T ≤ (U-2)^2) :
    ∃ π : Learner α T, ∀ x, Bounded x T →
      π.R x = Rhead (U/(U+1)) n x T ∧ π.R x ≤ U * (U/(U+1))^n :=
  Proof.head_start_bound T n hU

/-- The crash bound of notebook 16. The rewards are δ until a crash, which each round escapes with
chance r. Both r = 1 - δ²/4 and the notebook's r = e^(-δ²/4) meet the hypothesis. With the second,
and δ = √(2/T) for T ≥ 2, the bound is √(2T/e) - 2. -/
theorem crash_bound (δ r : α) (hδ : 0 < δ ∧ δ ≤ 1) (hr : 0 ≤ r ∧ r * (1 + δ^2/4) ≤ 1)
    (π : Learner α T) :
    ∃ x, Bounded x T ∧ δ * T * r^T - 2 ≤ π.R x :=
  Proof.crash_bound hδ hr π

/-- 83 ≤ R*_T ≤ 170 at T = 10,000, where Theorem 3 gives about 29 and 346. As there, each half is
given by its witness. -/
theorem narrow_sandwich :
    (∀ π : Learner α 10000, ∃ x, Bounded x 10000 ∧ 83 ≤ π.R x) ∧
    (∃ π : Learner α 10000, ∀ x, Bounded x 10000 →
      π.R x = Rhead (312/(312+1)) 190 x 10000 ∧ π.R x ≤ 170) :=
  ⟨Proof.narrow_below, Proof.narrow_above⟩

/-- The first claim of the sticky bound of notebook 16: R*_T ≥ E[max(0, s_T)] - 2, where the mean is
over sticky signs. -/
theorem sticky_bound (π : Learner α T) :
    ∃ x, Bounded x T ∧ stickyMean T (fun y => pos (s y T)) - 2 ≤ π.R x :=
  Proof.sticky_bound π

/-- The anytime bound of notebook 11. Here c t stands for √(6t), and may be any sequence that never
falls and is at least that. Algorithm 1 probes with chance 1/c t in round t, which does not depend
on T. Its expected regret at every horizon T is at most 2·c T, which stands for 2√6·√T. -/
theorem unknown_horizon (c : Nat → α) (hc : ∀ t, 0 ≤ c t ∧ 6*t ≤ (c t)^2 ∧ c t ≤ c (t+1)) :
    ∀ T x, Bounded x T → mean (fun t => 1/c t) T (fun Z => regret (algorithm1 Z) x T) ≤ 2 * c T :=
  fun T x => Proof.unknown_horizon hc x T

/-- The adaptive bound of notebook 05. Every strategy can be played against the watcher. In that
game the rewards lie in [-1, 1], and the regret is at least (T - 1)/2. A randomised learner follows
some strategy in each game, so its coins do not help. -/
theorem adaptive (π : Strategy α) :
    (∃ x, Watched π x T) ∧
    ∀ x, Watched π x T → Bounded x T ∧ ((T : α) - 1)/2 ≤ regret π x T :=
  Proof.adaptive π T

/-- The exit rule of notebook 20. Round t is a lit step if `Unfinished x T t`. So τ is the first lit
step whose coin shows 1, and the rescue opportunities before τ are the lit steps before it. -/
theorem exit_rule :
    τ x Z T = first (fun t => Unfinished x T t ∧ Z t = true) T ∧
    ∀ t, 1 ≤ t → t < τ x Z T → (Rescue x Z T t ↔ Unfinished x T t) :=
  Proof.exit_rule x Z T

/-- The skyline bound of notebook 20. -/
theorem skyline_bound (hx : Bounded x T) :
    depth x Z T ≤ Q x Z T :=
  Proof.skyline_bound x Z T hx

/-- The wait bound of notebook 20. -/
theorem wait_bound (hp : 0 < p ∧ p ≤ 1) :
    E p T (fun Z => Q x Z T) ≤ (1-p)/p :=
  Proof.wait_bound x T hp

end AppleTasting
