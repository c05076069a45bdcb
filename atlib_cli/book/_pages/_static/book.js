// What every picture gets: a name, a key that a phone can read, and the buttons beneath it.
// Its controls, if it has any, are in sliders.js or board.js. Modules would not load from file://.

function atlibButton(textContent, onclick) {
  return Object.assign(document.createElement("button"), { type: "button", textContent, onclick });
}

// The key's columns, cut from the picture. On a small screen, book.css shows them in its place.
// `key` is from `find_key`: pixels from the left and the foot, at twice the picture's stated size.
function atlibKey(figure, key) {
  const picture = figure.querySelector("img"), margin = 8;
  const [width, height] = ["width", "height"].map((side) => 2 * picture.getAttribute(side));
  const px = (drawn) => `${0.42 * drawn}px`;  // letters are drawn 27.8 high, and shown 11.7
  figure.style.setProperty("--whole", width / height);
  figure.style.setProperty("--keyless", width / (key ? height - key.top - margin : height));
  figure.querySelector(".atlib-key").replaceChildren(...(key?.columns ?? []).map(([left, right]) => {
    const column = document.createElement("span");
    column.style.width = px(right - left + 2 * margin);
    column.style.height = px(key.top - key.bottom + 2 * margin);
    column.style.background = `url("${picture.src}") ${px(margin - left)} ${px(margin + key.top - height)} / ${px(width)} no-repeat`;
    return column;
  }));
}

// The figure moves into a dialog that fills the screen, and its place on the page is held for it.
function atlibEnlarge(figure) {
  const dialog = Object.assign(document.createElement("dialog"), { className: "atlib-large", ariaLabel: "The picture, enlarged" });
  const place = document.createElement("div");
  const button = atlibButton("Enlarge", () => (dialog.open ? dialog.close() : enlarge()));
  const narrow = figure.querySelector("source"), media = narrow?.media;
  function enlarge() {
    place.style.cssText = `height:${figure.offsetHeight}px;margin:${getComputedStyle(figure).margin}`;
    if (narrow) narrow.media = "not all";  // sideways, the wide form is the larger
    figure.replaceWith(place);
    place.append(dialog);
    dialog.append(figure);
    dialog.showModal();
    button.textContent = "Close";
    button.focus();
  }
  dialog.onclose = () => {
    if (narrow) narrow.media = media;
    place.replaceWith(figure);
    button.textContent = "Enlarge";
    button.focus({ preventScroll: true });
  };
  figure.querySelector("img")?.addEventListener("click", () => dialog.open || enlarge());
  return button;
}

async function atlibCopyLink(picture) {
  const link = atlibAddress.of(picture, { alone: true });
  const copied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
  const field = Object.assign(document.createElement("input"), { value: link, readOnly: true, ariaLabel: "Link to this picture" });
  const local = location.protocol === "file:" ? " It leads to a file on this device; a book on a web site has links that anyone can open." : "";
  picture.say(`${copied ? "The link is copied." : "Copy this link."}${local}`, field);
  if (!copied) field.select();  // a site without https has no clipboard
}

// A still has no data, so its name is read from the code of its cell.
function atlibName(figure, data) {
  const code = figure.closest(".cell")?.querySelector(".cell_input")?.textContent ?? "";
  const name = data?.name ?? code.match(/\bexplore\(\s*(?:\w+\.)*(\w+)\s*[,)]/)?.[1];
  return /^[\p{L}\d_]+$/u.test(name ?? "") ? name : "picture";
}

function atlibPicture(figure, taken) {
  const data = JSON.parse(figure.querySelector("script")?.textContent ?? "null");
  const part = (tag, className) => Object.assign(document.createElement(tag), { className });
  const tools = part("div", "atlib-tools"), notice = part("p", "atlib-notice");
  notice.ariaLive = "polite";
  figure.querySelector(".atlib-frame").after(part("div", "atlib-key"), tools, notice);

  const base = atlibName(figure, data);
  let name = base;
  for (let n = 2; taken.has(name); n++) name = `${base}-${n}`;
  taken.add(name);
  figure.id = document.getElementById(name) ? `${name}-picture` : name;  // a section keeps its anchor

  const picture = {
    name,
    figure,
    open: (settings) => [...settings.keys()],  // set the controls, and return what was refused
    changed: () => [],  // [argument, text], for each control that is off its default
    say: (...parts) => notice.replaceChildren(...parts.filter(Boolean)),
  };
  const moved = () => {
    picture.say();
    atlibAddress.write(picture);
  };
  if (data) {
    Object.assign(picture, (data.games ? atlibBoard : atlibSliders)(figure, data, moved));
    tools.append(atlibButton("Reset", () => {
      picture.open(new Map());
      moved();
    }));
  } else {
    atlibKey(figure, JSON.parse(figure.dataset.key ?? "null"));
    // A still's line is part of its picture, and as small as its key. The alt text has it too.
    tools.before(Object.assign(part("p", "atlib-again"), { textContent: figure.dataset.line ?? "", ariaHidden: true }));
  }
  tools.append(atlibButton("Copy link", () => atlibCopyLink(picture)), atlibEnlarge(figure));
  return picture;
}

addEventListener("DOMContentLoaded", () => {
  // Pictures with controls choose their names first.
  const figures = [":has(fieldset, figcaption)", ":not(:has(fieldset, figcaption))"].flatMap((kind) => [...document.querySelectorAll(`.atlib-figure${kind}`)]);
  const taken = new Set(), pictures = figures.map((figure) => atlibPicture(figure, taken));
  atlibAddress.open(pictures);
  addEventListener("popstate", () => atlibAddress.open(pictures));
  atlibOnReturn(() => atlibAddress.open(pictures));

  // After a reload or Back, the browser returns to where the reader was. Formulas move the
  // picture as they are set, so go to it again afterwards, unless the reader has taken over.
  const isNewVisit = performance.getEntriesByType("navigation")[0]?.type === "navigate";
  let target = isNewVisit ? atlibAddress.target(pictures) : null;
  const arrive = () => target?.figure.scrollIntoView({ behavior: "instant" });
  for (const kind of ["wheel", "pointerdown", "keydown"]) addEventListener(kind, () => (target = null), { once: true, passive: true });
  arrive();

  // What scrolls sideways must take the focus, or a keyboard cannot scroll it.
  function reachable() {
    for (const box of document.querySelectorAll(".atlib-key, .cell_output, .atlib-prose table, mjx-container[display]")) {
      if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    }
  }
  addEventListener("resize", reachable);
  addEventListener("toggle", reachable, true);
  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    // Sphinx marks the words searched for only on pages without its search, which the theme puts on all.
    if (!location.pathname.endsWith("/search.html")) SphinxHighlight.highlightSearchWords();
    atlibKeepPunctuation();
    reachable();
    arrive();
  });
});

// A line may break after a formula, and would then begin with its comma.
function atlibKeepPunctuation() {
  for (const formula of document.querySelectorAll("article mjx-container:not([display])")) {
    const after = formula.nextSibling;
    if (after?.nodeType !== Node.TEXT_NODE || !/^[.,;:?)]/.test(after.data)) continue;
    after.splitText(1);
    const both = Object.assign(document.createElement("span"), { className: "atlib-together" });
    formula.before(both);
    both.append(formula, after);
  }
}
