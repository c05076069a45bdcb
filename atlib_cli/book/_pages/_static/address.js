// A page's settings live in its address: 03_geometric_domination.html?coupling.p=0.2#coupling.
// A picture here is { name, figure, open, changed, say }, as book.js makes them.

// After Back, WebKit shows the page as it was left, but then puts each field at its default.
function atlibOnReturn(restore) {
  addEventListener("pageshow", ({ persisted }) => persisted && setTimeout(restore));
}

const atlibAddress = {
  // What the address asks of a picture: argument → text.
  read({ name }) {
    const ours = [...new URLSearchParams(location.search)].filter(([key]) => key.startsWith(`${name}.`));
    return new Map(ours.map(([key, text]) => [key.slice(name.length + 1), text]));
  },

  // The address of a picture as it stands, with the other pictures' settings or without.
  of({ name, figure, changed }, { alone }) {
    const url = new URL(location.href);
    const kept = alone ? [] : [...url.searchParams].filter(([key]) => !key.startsWith(`${name}.`));
    url.search = new URLSearchParams([...kept, ...changed().map(([key, text]) => [`${name}.${key}`, text])]);
    url.hash = figure.id;
    return url.href;
  },

  // In place: a step of history for each move would make Back useless for leaving the page.
  write(picture) {
    history.replaceState(history.state, "", this.of(picture, { alone: false }));
  },

  // Which of `values` was meant, or -1. By hand, 0.2 may be 0.20, − is -, and a + arrives as a space.
  find(values, text) {
    const words = (value) => value.replaceAll("−", "-").replace(/[+\s]+/g, " ").trim().toLowerCase();
    const number = (value) => Number(words(value).replace(/,(?=\d{3}\b)/g, "") || NaN);
    if (values.includes(text)) return values.indexOf(text);
    return values.findIndex((value) => words(value) === words(text) || number(value) === number(text));
  },

  // Set each picture as the address says, and tell the reader of what it could not do.
  open(pictures) {
    for (const picture of pictures) {
      const asked = this.read(picture), refused = picture.open(asked);
      const listed = refused.map((key) => `${key} = ${asked.get(key)}`.slice(0, 60)).join(" and ");
      picture.say(listed && `The link asks for ${listed}, which this picture does not offer here. It keeps the default instead.`);
    }
  },

  // The picture that a link leads to, if it leads to one and not to a section.
  target(pictures) {
    const anchor = location.hash.slice(1), isSet = (picture) => this.read(picture).size > 0;
    if (!anchor) return pictures.find(isSet);
    return pictures.find((picture) => picture.figure.id === anchor || (picture.name === anchor && isSet(picture)));
  },
};
