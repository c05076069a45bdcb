// The game of chapter 00. Python deals the rewards and plays Algorithm 1 on them.
// The player's own score is all that is worked out here.

function atlibScore({ numerators, denominator }, actions) {
  let total = 0, earned = 0, switches = 0;  // whole numbers, so the sums are exact
  [...actions].forEach((action, i) => {
    total += numerators[i];
    if (action === "b") earned += numerators[i];
    if (i > 0 && action !== actions[i - 1]) switches++;
  });
  return { switches, regret: (Math.max(total, 0) - earned + switches * denominator) / denominator };
}

function atlibBoard(figure, { games }, moved) {
  const T = games[0].numerators.length, rounds = games[0].numerators.map((_, i) => i);
  const spell = (number) => String(Number(number.toPrecision(10))).replace("-", "−");
  const element = (className, ...children) => {
    const made = Object.assign(document.createElement("div"), { className });
    made.append(...children);
    return made;
  };
  let place = 0, actions = "";

  function bar(game, i) {
    const action = actions[i], reward = game.numerators[i] / game.denominator;
    if (!action) return element("atlib-ahead");
    if (action === "b" && actions.length < T) return element("atlib-unseen", "?");
    const filled = element(`atlib-bar-${action}`);
    filled.style.cssText = `height:${50 * Math.abs(reward)}%;${reward < 0 ? "top" : "bottom"}:50%`;
    // Its value stands across the axis from it, where there is always room.
    const value = element("atlib-reward", spell(reward));
    value.style[reward < 0 ? "bottom" : "top"] = "52%";
    return element("", filled, value);
  }

  function line(game) {
    const { switches, regret } = atlibScore(game, actions), t = actions.length;
    if (t === T) {
      return `Always b earns ${game.total} and always r earns 0. Your regret is ${spell(regret)}. ` +
        `Algorithm 1's is ${game.rival.regret} in this game, ${game.rival.mean} on average.`;
    }
    const seen = actions.endsWith("r") ? ` Round ${t} showed ${spell(game.numerators[t - 1] / game.denominator)}.` : "";
    return `Round ${t + 1} of ${T}. Switches so far: ${switches}.${seen}`;
  }

  function show() {
    const game = games[place], over = actions.length === T;
    const lane = (name, played) => [
      element("atlib-lane", name),
      element("atlib-row atlib-tiles", ...rounds.map((i) => element(`atlib-tile-${played[i] ?? "none"}`, played[i] ?? ""))),
    ];
    board.replaceChildren(
      element("atlib-lane", `Game ${game.seed}: the reward of each round`),
      element("atlib-row atlib-bars", element("atlib-axis", ...["1", "0", "−1"].map((tick) => element("", tick))), ...rounds.map((i) => bar(game, i))),
      element("atlib-row atlib-rounds", ...rounds.map((i) => element("", i + 1))),
      ...lane("You", actions),
      ...lane(over ? "Algorithm 1" : "Algorithm 1 (shown at the end)", over ? game.rival.actions : ""),
      element(
        "atlib-legend",
        actions.includes("r") ? element("", element("atlib-bar-r"), "played r: seen, not earned") : "",
        actions.includes("b") ? element("", over ? element("atlib-bar-b") : element("", "?"), "played b: earned, not seen") : "",
        over ? "" : element("", element("atlib-ahead"), "still to play"),
      ),
    );
    board.ariaLabel = `Game ${game.seed}. You played: ${[...actions].join(" ") || "nothing yet"}.` +
      (over ? ` Algorithm 1 played: ${[...game.rival.actions].join(" ")}. The rewards: ${game.numerators.map((n) => spell(n / game.denominator)).join(", ")}.` : "");
    figure.querySelector(".atlib-line [role=status]").textContent = line(game);
    // Not `disabled`, which would drop the keyboard's focus at the last round.
    for (const button of Object.values(buttons)) button.ariaDisabled = over;
  }

  function go(newPlace, newActions) {
    [place, actions] = [newPlace, newActions.slice(0, T)];
    show();
    moved();
  }

  const board = element("atlib-board"), fieldset = figure.querySelector("fieldset");
  const buttons = {
    r: atlibButton("r: reveal", () => go(place, actions + "r")),
    b: atlibButton("b: play blind", () => go(place, actions + "b")),
  };
  for (const [key, button] of Object.entries(buttons)) button.ariaKeyShortcuts = key;
  fieldset.append(buttons.r, buttons.b, atlibButton("New game", () => go((place + 1) % games.length, "")));
  fieldset.disabled = false;
  board.role = "img";
  figure.querySelector("img").replaceWith(board);
  figure.querySelector(".atlib-line [aria-hidden]").remove();
  figure.querySelector(".atlib-frame").after(figure.querySelector(".atlib-line"));
  figure.tabIndex = -1;  // so that a click on the board gives it the keys
  figure.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input")) return;
    if (/^[rb]$/i.test(event.key)) buttons[event.key.toLowerCase()].click();
  });

  return {
    open(asked) {
      const dealt = atlibAddress.find(games.map((game) => String(game.seed)), asked.get("game") ?? String(games[0].seed));
      const moves = asked.get("moves") ?? "";
      const good = { game: dealt >= 0, moves: /^[rb]*$/.test(moves) && moves.length <= T };
      [place, actions] = [Math.max(dealt, 0), good.game && good.moves ? moves : ""];
      show();
      return [...asked.keys()].filter((key) => good[key] !== true);
    },
    changed: () => [["game", place ? games[place].seed : ""], ["moves", actions]].filter(([, text]) => text !== ""),
  };
}
