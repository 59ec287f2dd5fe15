// The workspace works without this. It keeps a reviewer's place while htmx swaps the workspace.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const showChosen = () => {
    const chosen = document.querySelector("[data-keeps-scroll] [aria-current]");
    if (!chosen) return;
    const pane = chosen.closest("[data-keeps-scroll]");
    const [row, frame] = [chosen, pane].map((each) => each.getBoundingClientRect());
    if (row.top < frame.top || row.bottom > frame.bottom) pane.scrollBy(0, row.top - frame.top - frame.height / 3);
  };
  let scrolled = [];
  showChosen();

  // A link to any other page loads that page.
  document.addEventListener("htmx:configRequest", (event) => {
    const address = new URL(event.detail.path, location);
    if (address.pathname.startsWith(document.getElementById("workspace").dataset.address)) return;
    event.preventDefault();
    location.assign(event.detail.elt.href);
  });

  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    scrolled = all("[data-keeps-scroll]").map((pane) => [pane.id, pane.scrollLeft, pane.scrollTop]);
    if (detail.xhr.response.includes('id="workspace"')) return;
    // Such as the page for signing in again, which must not replace what was typed.
    detail.shouldSwap = false;
    document.getElementById("not-sent").hidden = false;
  });

  document.addEventListener("htmx:afterSwap", ({ detail }) => {
    history.replaceState(null, "", detail.xhr.responseURL);
    for (const [id, left, top] of scrolled) document.getElementById(id)?.scrollTo(left, top);
    showChosen();
    const alert = document.querySelector(".workspace-body [role=alert]");
    alert?.scrollIntoView({ block: "nearest" });
    if (document.activeElement !== document.body) return;
    const wanted = [".said:not([hidden])", ".workspace-body [aria-current]", ".tabs [aria-current]"];
    wanted.flatMap(all)[0]?.focus({ preventScroll: true });
  });
})();
