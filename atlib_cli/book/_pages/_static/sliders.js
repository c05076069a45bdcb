// The controls choose among pictures and lines that the notebook drew. Nothing is computed here.

function atlibSliders(figure, { controls, abouts, frames }, moved) {
  const picture = figure.querySelector("img"), line = figure.querySelector(".atlib-line [role=status]");
  const boxes = figure.querySelectorAll(".atlib-control");
  const sizes = controls.map((control) => control.values.length);
  const state = controls.map((control) => control.start);  // each control's place among its values
  // The frames count through the stops, the last control fastest.
  const frameAt = (places) => frames[places.reduce((count, place, i) => count * sizes[i] + place, 0)];
  const loaded = new Map();
  let asked = 0, shown = 0;

  const narrow = figure.querySelector("source");

  function load(frame) {
    const { file } = narrow && matchMedia(narrow.media).matches ? frame.narrow : frame;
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

  function placeControl(control, box, place, tuned) {
    const field = box.querySelector("[name]");
    if (field.matches("select")) {
      field.selectedIndex = place;
      return;
    }
    if (tuned) {  // which lies between the stops, so the handle goes to the nearest
      const distances = control.stops.map((stop) => Math.abs(Math.log(stop / tuned)));
      field.value = distances.indexOf(Math.min(...distances));
    } else field.value = place;
    if (control.tunable) box.querySelector("[type=checkbox]").checked = Boolean(tuned);
    field.ariaValueText = box.querySelector(".atlib-value").textContent = tuned ?? control.stops[place];
  }

  // The old picture stays until the new one is here, and its line and key change with it.
  async function show() {
    const ticket = ++asked, frame = frameAt(state);
    controls.forEach((control, i) => placeControl(control, boxes[i], state[i], frame.tuned[control.name]));
    figure.ariaBusy = true;  // figures.css says so, if it lasts
    const image = await load(frame).catch(() => null);
    if (ticket < shown) return;  // a later picture came first
    shown = ticket;
    figure.ariaBusy = shown < asked;
    picture.style.visibility = image ? "" : "hidden";
    line.textContent = image ? frame.line : "This picture could not be loaded. Move a control to try again.";
    if (image && narrow) narrow.srcset = `pictures/${frame.narrow.file}`;
    if (image) Object.assign(picture, { src: `pictures/${frame.file}`, alt: `${abouts[frame.about]} ${frame.line}`.trim() });
    atlibKey(figure, image && frame.key);
  }

  boxes.forEach((box, i) => {
    const field = box.querySelector("[name]"), tuned = box.querySelector("[type=checkbox]");
    const go = (place) => {
      state[i] = place;
      show();
    };
    const fetchAhead = () => {
      for (let place = 0; place < sizes[i]; place++) {
        load(frameAt(state.map((held, j) => (j === i ? place : held)))).catch(() => {});
      }
    };
    box.addEventListener("pointerdown", fetchAhead);
    box.addEventListener("focusin", fetchAhead);
    box.addEventListener("change", moved);  // not at each step of a drag: browsers limit the rate
    field.oninput = () => go(field.selectedIndex ?? field.valueAsNumber);
    // Enlarge turns the sliders on an upright phone, and Chromium takes a drag along one for a scroll.
    field.ontouchmove = ({ touches }) => {
      const { top, height, width } = field.getBoundingClientRect();
      if (!field.matches("input") || width > height) return;
      field.value = Math.round(((touches[0].clientY - top) / height) * field.max);
      go(field.valueAsNumber);
      field.addEventListener("touchend", moved, { once: true });
    };
    tuned?.addEventListener("input", () => go(tuned.checked ? sizes[i] - 1 : field.valueAsNumber));
    box.querySelector("button")?.addEventListener("click", () => {
      go((state[i] + 1) % sizes[i]);
      moved();
    });
  });
  figure.querySelector("fieldset").disabled = false;

  return {
    open(settings) {
      const refused = new Set(settings.keys());
      controls.forEach(({ name, values, start }, i) => {
        const place = settings.has(name) ? atlibAddress.find(values, settings.get(name)) : -1;
        if (place >= 0) refused.delete(name);
        state[i] = place >= 0 ? place : start;
      });
      show();
      return [...refused];
    },
    changed: () => controls.flatMap(({ name, values, start }, i) => (state[i] === start ? [] : [[name, values[state[i]]]])),
  };
}
