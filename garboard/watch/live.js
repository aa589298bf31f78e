// Follows the status file that `garboard watch` writes beside this page. A page on disk may not
// fetch a file, but it may run one as a script.
(() => {
  const banner = document.getElementById("watch");
  const EVERY_MS = 300;
  const place = history.state;
  let shown, tried = place?.tried;

  // A table is known by its study and title, and a place by its section, as the rest may change.
  const nameOf = (details) =>
    `${details.closest("section")?.id} ${details.querySelector("summary").firstChild.textContent}`;

  function remember() {
    const sections = [...document.querySelectorAll("body > section[id]")];
    const section = sections.findLast((each) => each.getBoundingClientRect().top <= 0);
    const open = [...document.querySelectorAll("details")].map((each) => [nameOf(each), each.open]);
    const top = section?.getBoundingClientRect().top;
    history.scrollRestoration = "manual";
    // With no fragment, which would take the new page back to the link that was last followed.
    history.replaceState({ id: section?.id, top, y: scrollY, open, tried }, "", location.href.split("#")[0]);
  }

  function restore() {
    if (place) {
      const open = new Map(place.open);
      for (const each of document.querySelectorAll("details")) {
        each.open = open.get(nameOf(each)) ?? each.open;
      }
      const section = document.getElementById(place.id);
      scrollTo(0, section ? scrollY + section.getBoundingClientRect().top - place.top : place.y);
    }
  }

  window.showStatus = (status) => {
    if (status.report === banner.dataset.report) {
      tried = null;
      if (status.banner !== shown) banner.innerHTML = shown = status.banner;
    } else if (status.report !== tried) {
      // Once only, as a copy of the page may lie beside a status file that is not its own.
      tried = status.report;
      remember();
      location.reload();
    }
  };

  function ask() {
    const script = document.createElement("script");
    script.src = `${banner.dataset.status}?${Date.now()}`;
    script.onload = script.onerror = () => {
      script.remove();
      setTimeout(ask, EVERY_MS);
    };
    document.head.append(script);
  }

  addEventListener("DOMContentLoaded", restore);
  addEventListener("load", () => {
    restore();
    history.replaceState(null, "");
    history.scrollRestoration = "auto";
    ask();
  });
})();
