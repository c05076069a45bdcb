// Sphinx's search drops numbers and single letters, and knows only whole pages. So the places that
// state a result, define a term or explain a symbol are put before its results.

if (document.getElementById("atlib-places")) {
  const { places, titles } = JSON.parse(document.getElementById("atlib-places").textContent);
  const SPELLED = { τ: "tau", ρ: "rho", ξ: "xi", "⋆": "*", star: "*", prop: "proposition", thm: "theorem", def: "definition", alg: "algorithm", eq: "equation", fig: "figure" };

  // "Lemmas 3", "lemma3" and "Lemma 3." are the same words.
  const words = (text) =>
    (text.normalize("NFKC").toLowerCase().match(/[τρξ⋆*]|\d+|\p{L}+/gu) ?? [])
      .map((word) => (Object.hasOwn(SPELLED, word) ? SPELLED[word] : word.replace(/(?<=...)ies$/, "y").replace(/(?<=...)s$/, "")));
  const same = (text, query) => words(text).join("") === words(query).join("");
  const holds = (text, query) => ` ${words(text).join(" ")} `.includes(` ${words(query).join(" ")} `);
  const bare = (symbol) => symbol.normalize("NFKC").replace(/[\s_{}$\\]/g, "");

  // Each entry has a rank for a query: the lower the better, and none if it does not match.
  const entries = [], defined = new Set();
  let header = [];
  for (const [page, id, kind, within, [name, meaning], link] of places) {
    if (page === "index" || page.endsWith("_handout")) continue;
    const add = (title, note, rank, to = `${page}.html#${encodeURIComponent(id)}`) => entries.push({ title, note, rank, to });
    if (kind === "section") {
      const own = name === titles[page];
      add(name, own ? "" : `in ${titles[page]}`, (q) => (same(name, q) ? 2 : holds(name, q) && 8), own ? `${page}.html` : undefined);
    } else if (kind === "strong" && within === "block_quote" && /^\w+ (\d+|[A-Z])\b.*\.$/.test(name)) {
      const result = name.match(/^\w+ \w+/)[0];
      add(result, `stated in ${titles[page]}`, (q) => (same(result, q) ? 0 : same(result.split(" ")[0], q) && 6));
    } else if (kind === "strong") {
      const term = words(name).join(" ");  // a term is in bold where it is first defined
      if (/^\p{Ll}[^.:]*$/u.test(name) && !defined.has(term)) add(name, `in ${titles[page]}`, (q) => same(name, q) && 3);
      defined.add(term);
    } else if (within === "thead") {
      header = [name, meaning];
    } else if (header[0] === "symbol") {
      const symbols = name.split(/[,;] /);
      add(`${name}: ${meaning}`, `Notation, in ${titles[page]}`, (q) => {
        if (symbols.some((symbol) => bare(symbol) === bare(q))) return 4;
        return symbols.some((symbol) => same(symbol, q)) ? 5 : holds(meaning, q) && 7;
      });
    } else if (header[1] === "in the paper" && link) {
      // The table of where each thing in the paper is, for what no notebook states by its number.
      const chapter = titles[decodeURIComponent(link.split(".html")[0])];
      if (chapter) add(meaning, `in ${chapter}`, (q) => /\d/.test(q) && /\p{L}/u.test(q) && holds(meaning, q) && 9, link);
    }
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
      .map(([page, , ...rest]) => [page, titles[page], ...rest]);
    const ours = first.map(({ title, note, to }) => {
      const [page, anchor] = to.split(/\.html(.*)/);
      return [page, title, anchor, note, 100, "", "title"];
    });
    return [...pages, ...ours.reverse()];
  };
}
