// The menus at the top of each page, and a link to each heading.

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

  for (const heading of document.querySelectorAll(".atlib-prose:not(.atlib-sheet *) :is(h1, h2, h3, h4, h5, h6)")) {
    const link = { className: "headerlink", href: `#${encodeURIComponent(heading.id)}`, title: "Link to this heading", textContent: "#" };
    heading.append(Object.assign(document.createElement("a"), link));
  }
}
