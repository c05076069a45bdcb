// The menus at the top of each page, a link to each heading, and printing.

{
  const menus = document.querySelectorAll(".atlib-menu");
  addEventListener("click", ({ target }) => {
    for (const menu of menus) if (!menu.contains(target) || target.closest("a, button")) menu.open = false;
  });
  addEventListener("keydown", ({ key }) => {
    for (const menu of menus) {
      if (key !== "Escape" || !menu.open) continue;
      menu.open = false;
      menu.querySelector("summary").focus();
    }
  });

  for (const heading of document.querySelectorAll(".atlib-prose :is(h1, h2, h3, h4, h5, h6)")) {
    const link = { className: "headerlink", href: `#${encodeURIComponent(heading.id)}`, title: "Link to this heading", textContent: "#" };
    heading.append(Object.assign(document.createElement("a"), link));
  }

  for (const button of document.querySelectorAll(".atlib-print")) {
    button.onclick = () => Promise.resolve(window.MathJax?.startup?.promise).then(() => print());
  }

  // A closed fold is not printed. Answers go by the checkbox, our folded code stays as it is on
  // the screen, and whatever else the notebook's author folded is opened.
  const wasOpen = new Map();
  addEventListener("beforeprint", () => {
    const answers = document.getElementById("atlib-answers")?.checked ?? false;
    for (const fold of document.querySelectorAll("article details")) {
      if (!wasOpen.has(fold)) wasOpen.set(fold, fold.open);
      if (fold.matches(".hide")) fold.open ||= fold.matches(".atlib-own");
      else fold.open = answers || !/^\s*(Answer|Hint|Solution)/.test(fold.querySelector("summary")?.textContent);
    }
  });
  addEventListener("afterprint", () => {
    wasOpen.forEach((open, fold) => (fold.open = open));
    wasOpen.clear();
  });
}
