// Whatever scrolls takes the focus, so that the arrow keys can move it. That depends on the window.
"use strict";

(() => {
  function mark() {
    const blocks = [...document.querySelectorAll(".maths, .scroll, .findings")];
    const scrolls = blocks.map((each) => each.scrollWidth > each.clientWidth || each.scrollHeight > each.clientHeight);
    blocks.forEach((each, index) => (scrolls[index] ? each.setAttribute("tabindex", 0) : each.removeAttribute("tabindex")));
  }
  new ResizeObserver(mark).observe(document.body);
  new MutationObserver(() => requestAnimationFrame(mark)).observe(document.body, { childList: true, subtree: true, attributeFilter: ["hidden", "open"] });
  document.fonts.addEventListener("loadingdone", mark);
})();
