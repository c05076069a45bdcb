// What ipywidgets leaves out: alt text, the names and spoken values of controls, and keys.
customElements.get("atlib-access") || customElements.define("atlib-access", class extends HTMLElement {
  // Jupyter takes a plain key for a command: r makes the cell raw, and b adds one. In an explorer
  // such keys are ours, and Shift+Enter, Ctrl+S and Esc stay Jupyter's. Notebook 7 listens on the
  // document, before any element does, so only the window hears a key early enough to decide.
  static {
    window.addEventListener("keydown", ({ target, key, shiftKey, ctrlKey, metaKey, altKey }) => {
      const command = ctrlKey || metaKey || altKey || key === "Escape" || (key === "Enter" && shiftKey);
      // On the target itself: a shortcut bound to whatever has the focus looks no further up.
      if (target.closest?.(".atlib-explorer")) target.toggleAttribute("data-lm-suppress-shortcuts", !command);
    }, true);
  }

  connectedCallback() {
    const root = this.closest(".atlib-explorer");
    // ipywidgets gives a view its classes a moment after it joins the page.
    if (!root && this.isConnected) setTimeout(() => this.connectedCallback(), 50);
    if (!root || this.ready) return;
    this.ready = true;
    const all = (selector) => root.querySelectorAll(selector);
    const set = (node, name, value) => {
      if (node && value && node.getAttribute(name) !== value) node.setAttribute(name, value);
    };
    const follow = () => {
      set(all(".atlib-picture")[0], "alt", all("[data-alt]")[0]?.dataset.alt);
      set(all(".atlib-line")[0], "aria-live", "polite");
      for (const handle of all("[role=slider]")) {
        const slider = handle.closest(".widget-slider");
        if (!slider) continue;
        const shown = slider.parentNode.querySelector(".atlib-readout") ?? slider.querySelector(".widget-readout");
        // ipywidgets lets one type over a step's label, and then ignores it.
        if (slider.matches(".atlib-steps")) set(shown, "contenteditable", "false");
        set(handle, "aria-label", slider.querySelector(".widget-label").textContent);
        set(handle, "aria-valuetext", shown.textContent);
      }
    };
    const name = () => {
      for (const field of all("input, textarea, select, button")) {
        const tip = field.title || field.closest(".jupyter-widgets").title;
        const label = field.labels?.[0]?.textContent.trim() || (field.matches("button") && field.textContent);
        if (!label) set(field, "aria-label", tip);
      }
      for (const key of "rb") set(all(`.atlib-key-${key}`)[0], "aria-keyshortcuts", key);
      if (all("[aria-keyshortcuts]").length) set(root, "tabindex", "-1");
    };
    // Only the view whose Save was pressed downloads, and only once: a view may be made again.
    let saves = 0;
    root.addEventListener("click", ({ target }) => {
      if (target.closest(".atlib-saving button")) saves++;
    });
    const download = () => {
      const answer = all(".atlib-download :is(a, [role=alert]):not([data-seen])")[0];
      if (!answer) return;
      answer.dataset.seen = "";
      answer.hidden = answer.matches("a");  // the link is there for a page that runs no scripts
      if (saves) answer.click();
      saves = Math.max(saves - 1, 0);
    };
    const update = (changes) => {
      follow();
      download();
      // A drag changes only text, and must stay cheap.
      if (changes?.some((c) => c.target.matches(".widget-box, .widget-label")) ?? true) name();
    };
    new MutationObserver(update).observe(root, { subtree: true, childList: true, attributeFilter: ["aria-valuetext", "class"] });
    update();

    // After a reload the widget comes back, but the still under it no longer follows it.
    const box = root.closest(".atlib-hides-1, .atlib-hides-2");
    const checkStill = () => {
      const alert = box.querySelector("[data-end]"), still = box.closest(".jp-OutputArea-child")?.nextElementSibling;
      if (alert?.dataset.end && still) alert.hidden = Boolean(still.querySelector("img")?.src.endsWith(alert.dataset.end));
    };
    let timer;
    const soon = () => {
      clearTimeout(timer);
      timer = setTimeout(checkStill, 1500);
    };
    if (box) new MutationObserver(soon).observe(box, { subtree: true, childList: true });

    // ipywidgets reads a typed number only as far as its first odd character, such as its own −.
    root.addEventListener("keydown", ({ target, key }) => {
      if (!target.matches(".widget-readout") || key !== "Enter") return;
      const most = target.closest(".widget-slider").querySelector("[role=slider]").ariaValueMax;
      let text = target.textContent.replace(/\s/g, "").replace(/[−–]/g, "-");
      if (most >= 1000) text = text.replace(/,(?=\d{3}\b)/g, "");
      const value = Number(text.replace(",", ".") || NaN);
      target.textContent = Number.isFinite(value) ? value.toFixed(20) : "";  // "" brings back the old one
    }, true);
    // It also misses a number that is left without Enter, and would go on showing it.
    root.addEventListener("input", ({ target }) => {
      if (!target.matches(".widget-readout")) return;
      const enter = new KeyboardEvent("keydown", { key: "Enter", keyCode: 13, bubbles: true });
      target.onblur = () => {
        target.onblur = null;
        // Once the focus has landed. A key that comes while nothing has it sends it to the cell.
        setTimeout(() => target.dispatchEvent(enter));
      };
    });
    // A seed's box would skip the point in 2.7, and take 27. So it shows all that is typed, and
    // then takes it only if it is a whole number.
    const onSeed = (kind, handle) => root.addEventListener(kind, (event) => {
      if (event.target.matches(".atlib-seed input")) handle(event, event.target);
    }, true);
    for (const kind of ["keypress", "keyup"]) onSeed(kind, (event) => event.stopPropagation());
    onSeed("beforeinput", (event, box) => {
      if (event.inputType === "insertLineBreak") return;
      box.dataset.before ??= box.value;
      if (box.type === "text" || !/\D/.test(event.data ?? "")) return;
      event.preventDefault();
      const kept = String(getSelection()) === box.value ? "" : box.value;  // a number's box has no caret to ask for
      box.type = "text";
      box.value = kept + event.data;
    });
    const settle = (box) => {
      const typed = box.value.trim(), isWhole = /^(\d+|\d{1,3}(,\d{3})+)$/.test(typed);
      box.value = isWhole ? typed.replaceAll(",", "") : box.dataset.before ?? "0";
      box.type = "number";
      delete box.dataset.before;
      if (isWhole) return;
      box.setCustomValidity(`A seed is a whole number, such as 7, and not "${typed}". It is still ${box.value}.`);
      box.reportValidity();
    };
    onSeed("input", (_, box) => box.setCustomValidity(""));
    onSeed("change", (_, box) => box.dataset.before && settle(box));
    const leave = (box) => box.type === "text" && box.dispatchEvent(new Event("change", { bubbles: true }));
    onSeed("keydown", ({ key }, box) => key === "Enter" && leave(box));
    onSeed("blur", (_, box) => leave(box));

    // With the pointer captured, the browser need not search the page under it at each move.
    root.addEventListener("pointerdown", (event) => {
      event.target.closest(".noUi-handle")?.setPointerCapture(event.pointerId);
    });
    // A button that the last move disables would drop the focus, and the next b would add a cell.
    root.addEventListener("click", (event) => {
      if (root.hasAttribute("tabindex") && event.detail && !event.target.matches("select")) root.focus({ preventScroll: true });
    });
    root.addEventListener("keydown", (event) => {
      if (!/^[rb]$/i.test(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
      const button = all(`.atlib-key-${event.key.toLowerCase()}`)[0];
      if (!button || event.target.matches("input, textarea, select")) return;
      event.preventDefault();
      event.stopPropagation();
      root.focus({ preventScroll: true });
      button.click();
    });
  }
});
