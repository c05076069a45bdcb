// Printing: all that the notebook's author wrote must reach the paper, whole.

{
  const ROOM = 47;  // rem, across A4 less its margins
  const PRINTED_REM = 14;  // pixels: the 10.5 points of site.css
  const undo = [];
  const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);
  const roomFor = (part) => (part.parentElement.closest("li, blockquote, details, .atlib-exercise") ? ROOM - 6 : ROOM);

  // A closed fold prints only its title. The notebooks mark the folds that are ours: our answers go by the
  // checkbox, and our code stays as it is on the screen. Every other fold is opened.
  function setFolds() {
    const answers = document.getElementById("atlib-answers")?.checked ?? false;
    const folds = [...document.querySelectorAll("article details:not(.atlib-our-code)")];
    for (const fold of folds) {
      const { open, name } = fold;
      undo.push(() => Object.assign(fold, { open, name }));
      fold.name = "";  // of folds that share a name, only one can be open
    }
    for (const fold of folds) fold.open = answers || !fold.matches(".atlib-answer");
  }

  // A browser would break a line inside 1e-05 or 2024-01-05.
  function keepNumbersWhole(part) {
    const walker = document.createTreeWalker(part, NodeFilter.SHOW_TEXT), texts = [];
    while (walker.nextNode()) texts.push(walker.currentNode);
    for (const text of texts) {
      if (text.parentElement.closest("mjx-container, svg, style, script, textarea, .atlib-together")) continue;
      const pieces = text.data.split(/([-−+]?\d(?:[\d.:]|[eE]?[-+]\d){0,40})/);  // a number at each odd place
      const whole = (textContent) => Object.assign(document.createElement("span"), { className: "atlib-together", textContent });
      if (pieces.length > 1) text.replaceWith(...pieces.map((piece, i) => (i % 2 ? whole(piece) : piece)));
    }
  }

  // For each row, its cells and the columns [from, to) that each covers.
  function placeCells(table) {
    const takenUntil = [];  // by column: the first row that no cell from above reaches
    return [...table.rows].map((row, r) => {
      let to = 0;
      return [...row.cells].map((cell) => {
        while (takenUntil[to] > r) to++;
        const from = to;
        while (to < from + cell.colSpan) takenUntil[to++] = r + cell.rowSpan;
        return { cell, from, to };
      });
    });
  }

  // The least width of each column, in rem.
  function measureColumns(table, rows) {
    const widths = [];
    table.classList.add("atlib-narrowest");
    for (const { cell, from, to } of rows.flat()) {
      const share = cell.getBoundingClientRect().width / rem() / (to - from);
      for (let column = from; column < to; column++) widths[column] = Math.max(widths[column] ?? 0, share);
    }
    table.classList.remove("atlib-narrowest");
    return widths;
  }

  // Groups of columns that fit the page. Each begins with the `leading` columns, which name the rows.
  function groupColumns(widths, leading, room) {
    const names = [...widths.keys()].slice(0, leading), groups = [];
    const total = (columns) => columns.reduce((sum, column) => sum + widths[column], 0);
    const repeated = total(names) < room / 2 ? names : [];
    for (let column = repeated.length; column < widths.length; column++) {
      if (!groups.length || total([...groups.at(-1), column]) > room) groups.push([...repeated]);
      groups.at(-1).push(column);
    }
    return groups.map((columns) => ({ columns, fits: total(columns) <= room }));
  }

  function copyWith(table, { columns, fits }) {
    const copy = table.cloneNode(true);
    for (const { cell, from, to } of placeCells(copy).flat()) {
      const kept = columns.filter((column) => from <= column && column < to).length;
      if (kept) cell.colSpan = kept;
      else cell.remove();
    }
    copy.classList.add("atlib-part");
    copy.classList.toggle("atlib-squeezed", !fits);  // one word is wider than the page
    return copy;
  }

  // A table that is wider than the page is printed as several, one below another.
  function splitIfWide(table) {
    const rows = placeCells(table), widths = measureColumns(table, rows);
    const room = roomFor(table);
    if (widths.reduce((sum, width) => sum + width, 0) <= room) return;
    const firstValue = rows.flat().find(({ cell }) => cell.matches("tbody td"));
    const parts = groupColumns(widths, Math.max(firstValue?.from ?? 1, 1), room).map((group) => copyWith(table, group));
    table.replaceWith(...parts);
    undo.push(() => {
      parts[0].before(table);
      for (const part of parts) part.remove();
    });
  }

  // A display with a number is drawn in the screen's pixels, and would not shrink with its box.
  function fitNumbered(formula) {
    const typed = formula.style.cssText, { minWidth, height } = getComputedStyle(formula);
    const zoom = (PRINTED_REM / rem()) * Math.min(1, (roomFor(formula) * rem()) / parseFloat(minWidth));
    Object.assign(formula.style, { minWidth, height, zoom });
    undo.push(() => (formula.style.cssText = typed));
  }

  function restore() {
    while (undo.length) undo.pop()();
  }
  addEventListener("afterprint", restore);
  addEventListener("beforeprint", () => {
    restore();
    setFolds();
    document.querySelectorAll("article :is(table, .cell_output pre)").forEach(keepNumbersWhole);
    document.querySelectorAll("article table:not(table table)").forEach(splitIfWide);
    document.querySelectorAll("article mjx-container[width=full] > svg").forEach(fitNumbered);
  });

  for (const button of document.querySelectorAll(".atlib-print")) {
    button.onclick = () => Promise.resolve(window.MathJax?.startup?.promise).then(() => print());
  }
}
