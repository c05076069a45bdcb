// The problem sheet. Its choice lives in the address: exercises.html?only=01.1,02.2&solutions=1.

if (document.querySelector(".atlib-sheet")) {
  const sheet = document.querySelector(".atlib-sheet");
  const ticks = [...sheet.querySelectorAll(".atlib-exercise input")];
  const [solutions, narrowed] = ["solutions", "narrowed"].map((name) => sheet.querySelector(`[name=${name}]`));
  const status = sheet.querySelector("[role=status]"), notice = sheet.querySelector(".atlib-notice");
  const chosen = () => ticks.filter((tick) => tick.checked).map((tick) => tick.value);

  // The styles do the hiding, so that the paper can differ from the screen while one is choosing.
  function show() {
    const n = chosen().length;
    sheet.classList.toggle("atlib-chosen", n > 0);
    sheet.classList.toggle("atlib-narrowed", narrowed.checked);
    sheet.classList.toggle("atlib-solved", solutions.checked);
    status.textContent = n ? `${n} of ${ticks.length} exercises will be printed.` : `Nothing is ticked, so all ${ticks.length} exercises will be printed.`;
  }

  function read() {
    const asked = new URLSearchParams(location.search), only = (asked.get("only") ?? "").split(",").filter(Boolean);
    for (const tick of ticks) tick.checked = only.includes(tick.value);
    solutions.checked = asked.get("solutions") === "1";
    narrowed.checked = chosen().length > 0;
    const unknown = only.filter((number) => !chosen().includes(number)).join(", ").slice(0, 80);
    notice.textContent = unknown && `The link asks for ${unknown}, which this book does not have.`;
    show();
  }

  sheet.addEventListener("change", () => {
    if (!chosen().length) narrowed.checked = false;
    const only = chosen().map(encodeURIComponent).join(","), url = new URL(location.href);
    url.search = [only && `only=${only}`, solutions.checked && "solutions=1"].filter(Boolean).join("&");
    history.replaceState(history.state, "", url);
    notice.textContent = "";
    show();
  });
  read();
  atlibOnReturn(read);
}
