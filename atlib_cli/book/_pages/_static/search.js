// Sphinx's search drops numbers and single letters, and knows only whole pages. So the places that
// state a result, define a term or explain a symbol are put before its results.

if (document.getElementById("atlib-outlines")) {
  const outlines = JSON.parse(document.getElementById("atlib-outlines").textContent);  // from _outline.py
  const titles = Object.fromEntries(outlines.map(({ page, title }) => [page, title]));
  const SPELLED = { τ: "tau", ρ: "rho", ξ: "xi", "⋆": "*", star: "*", prop: "proposition", thm: "theorem", def: "definition", alg: "algorithm", eq: "equation", fig: "figure" };

  // "Lemmas 3", "lemma3" and "Lemma 3." are the same words, and so are "Hölder" and "Holder".
  const words = (text) =>
    (text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/math(rm|cal|bb)/g, "").match(/[τρξ⋆*]|\d+|\p{L}+/gu) ?? [])
      .map((word) => (Object.hasOwn(SPELLED, word) ? SPELLED[word] : word.replace(/(?<=...)ies$/, "y").replace(/(?<=...)s$/, "")));
  const same = (text, query) => words(text).join("") === words(query).join("");
  const holds = (text, query) => ` ${words(text).join(" ")} `.includes(` ${words(query).join(" ")} `);
  const bare = (symbol) => symbol.normalize("NFKC").replace(/[\s_{}$\\]/g, "");

  // A place's rank for a query: the lower the better, and false if it does not match.
  const entries = [], defined = new Set();
  function enter(page, anchor, { kind, text, meaning, header, links }) {
    const add = (title, note, rank, to = `${page}.html#${encodeURIComponent(anchor)}`) => entries.push({ title, note, rank, to });
    const chapter = titles[page];
    if (kind === "heading") {
      const own = text === chapter;
      add(text, own ? "" : `in ${chapter}`, (q) => (same(text, q) ? 2 : holds(text, q) && 8), own ? `${page}.html` : undefined);
    } else if (kind === "quoted" && /^\w+ \d+\b.*\.$/.test(text)) {
      const result = text.match(/^\w+ \w+/)[0];
      add(result, `stated in ${chapter}`, (q) => (same(result, q) ? 0 : same(result.split(" ")[0], q) && 6));
    } else if (kind === "quoted" && /^The .* \(.*proved here.*\)\.$/.test(text)) {
      const [, name] = text.match(/^The (.*) \(/);
      add(`The ${name}`, `stated in ${chapter}`, (q) => (same(name, q) || same(`the ${name}`, q) ? 0 : holds(name, q) && 6));
    } else if (kind !== "row") {
      const term = words(text).join(" ");  // a term is in bold where it is first defined
      if (/^(\p{Ll}[^.:]*|\p{Lu}\p{Ll}+)$/u.test(text) && !defined.has(term)) add(text, `in ${chapter}`, (q) => same(text, q) && 3);
      defined.add(term);
    } else if (header[0] === "symbol") {
      const symbols = text.split(/[,;] /);
      add(`${text}: ${meaning}`, `Notation, in ${chapter}`, (q) => {
        if (symbols.some((symbol) => bare(symbol) === bare(q))) return 4;
        return symbols.some((symbol) => same(symbol, q)) ? 5 : holds(meaning, q) && 7;
      });
    } else if (header.slice(0, 2).includes("in the paper") && links.length) {
      // The table of where each thing in the paper is, for what no notebook states by its number.
      const things = header[0] === "in the paper" ? text : meaning;
      const there = titles[decodeURIComponent(links[0].split(".html")[0])];
      if (there) add(things, `in ${there}`, (q) => /\d/.test(q) && /\p{L}/u.test(q) && holds(things, q) && 9, links[0]);
    }
  }
  for (const { page, places } of outlines.filter(({ page }) => !page.endsWith("_handout"))) {
    for (const [anchor, place] of Object.entries(places)) enter(page, anchor, place);
  }

  const sphinx = Search._performSearch;
  Search._performSearch = (query, ...terms) => {
    const ranked = words(query).length ? entries.map((entry) => ({ ...entry, rank: entry.rank(query) })) : [];
    const found = ranked.filter(({ rank }) => rank !== false).sort((a, b) => a.rank - b.rank);
    const first = found.filter(({ to }, i) => i === found.findIndex((other) => other.to === to));
    if (first[0]?.rank < 6) localStorage.removeItem("sphinx_highlight_terms");  // the place itself is marked
    // Sphinx's own titles have raw TeX. It shows its list from the end.
    const pages = sphinx(query, ...terms)
      .filter(([page, , anchor]) => !anchor && !first.some(({ to }) => to === `${page}.html`))
      .filter(([page], i, all) => i === all.findLastIndex(([other]) => other === page))
      .map(([page, title, ...rest]) => [page, titles[page] ?? title, ...rest]);
    const ours = first.map(({ title, note, to }) => {
      const [page, anchor] = to.split(/\.html(.*)/);
      return [page, title, anchor, note, 100, "", "title"];
    });
    return [...pages, ...ours.reverse()];
  };
}
