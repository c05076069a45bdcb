// The controls choose among pictures and lines that the notebook drew. Nothing is computed here.

function enlargeable(figure) {
  const button = document.createElement("button");
  button.type = "button";
  button.textContent = "Enlarge";
  button.onclick = figure.querySelector("img").onclick = () => {
    button.textContent = figure.classList.toggle("atlib-large") ? "Shrink" : "Enlarge";
    reachable();
  };
  figure.querySelector(".atlib-frame").after(button);
}

// What scrolls sideways must take the focus, or a keyboard cannot scroll it.
function reachable() {
  for (const box of document.querySelectorAll(".atlib-frame, .text_html, div.math")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}

function bringToLife(figure) {
  const { controls, abouts, frames } = JSON.parse(figure.querySelector("script").textContent);
  const picture = figure.querySelector("img"), line = figure.querySelector("[role=status]");
  const boxes = figure.querySelectorAll(".atlib-control");
  const sizes = controls.map((control) => control.stops.length + control.tunable);
  const state = controls.map((control) => control.start);
  const frameAt = (stops) => frames[stops.reduce((place, stop, i) => place * sizes[i] + stop, 0)];
  const loaded = new Map();
  let asked = 0, shown = 0;

  function load({ file }) {
    if (!loaded.has(file)) {
      loaded.set(file, new Promise((resolve, reject) => {
        const image = new Image();
        image.onload = () => resolve(image);
        image.onerror = () => reject(loaded.delete(file));
        image.src = `pictures/${file}`;
      }));
    }
    return loaded.get(file);
  }

  // The old picture stays until the new one is here, and its line changes with it.
  async function show() {
    const ticket = ++asked, frame = frameAt(state);
    controls.forEach((control, i) => {
      const slider = boxes[i].querySelector("[type=range]"), tuned = frame.tuned?.[control.name];
      if (!slider) return;
      const text = tuned ?? control.stops[state[i]];
      if (tuned) {
        const distances = control.stops.map((stop) => Math.abs(Math.log(stop / tuned)));
        slider.value = distances.indexOf(Math.min(...distances));
      }
      slider.setAttribute("aria-valuetext", text);
      boxes[i].querySelector(".atlib-value").textContent = text;
    });
    const image = await load(frame).catch(() => null);
    if (ticket < shown) return;
    shown = ticket;
    picture.style.visibility = image ? "" : "hidden";
    line.textContent = image ? frame.line : "This picture could not be loaded. Move a control to try again.";
    if (image) Object.assign(picture, { src: image.src, alt: `${abouts[frame.about]} ${frame.line}`.trim() });
  }

  boxes.forEach((box, i) => {
    const field = box.querySelector("[name]"), tuned = box.querySelector("[type=checkbox]");
    const next = box.querySelector("button");
    const read = () => {
      state[i] = tuned?.checked ? sizes[i] - 1 : field.selectedIndex ?? field.valueAsNumber;
      show();
    };
    const fetchAhead = () => {
      for (let stop = 0; stop < sizes[i]; stop++) {
        load(frameAt(state.map((held, j) => (j === i ? stop : held)))).catch(() => {});
      }
    };
    box.addEventListener("pointerdown", fetchAhead);
    box.addEventListener("focusin", fetchAhead);
    field.oninput = () => {
      if (tuned) tuned.checked = false;
      read();
    };
    if (tuned) tuned.onchange = read;
    if (next) next.onclick = () => {
      field.selectedIndex = (field.selectedIndex + 1) % sizes[i];
      read();
    };
  });
  show();
  figure.querySelector("fieldset").disabled = false;
}

// A line may break after a formula, and would then begin with its comma.
for (const formula of document.querySelectorAll("span.math")) {
  const after = formula.nextSibling;
  if (after?.nodeType !== Node.TEXT_NODE || !/^[.,;:?)]/.test(after.data)) continue;
  after.splitText(1);
  const both = Object.assign(document.createElement("span"), { className: "atlib-together" });
  formula.before(both);
  both.append(formula, after);
}
document.querySelectorAll(".atlib-figure").forEach(enlargeable);
document.querySelectorAll(".atlib-sliders").forEach(bringToLife);
addEventListener("resize", reachable);
addEventListener("toggle", reachable, true);
addEventListener("load", () => Promise.resolve(window.MathJax?.startup?.promise).then(reachable));
