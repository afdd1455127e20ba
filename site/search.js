// Search over the index that the build writes. Every word of the query must occur.
"use strict";

(() => {
  const MOST = 60;
  const field = document.getElementById("query");
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const bare = (symbol) => symbol.replace(/[_{}\s]/g, "").replace(/'/g, "′");
  const entries = SEARCH_INDEX.map((entry) => ({
    ...entry,
    head: folded(`${entry.title} ${entry.also}`),
    all: folded([entry.title, entry.text, entry.in, entry.symbol, entry.also].join(" ")),
  }));

  function score(entry, words) {
    let total = 0;
    for (const word of words) {
      const symbol = bare(entry.symbol);
      if (symbol && symbol === bare(word)) total += 20;
      else if (symbol && folded(symbol) === folded(bare(word))) total += 10;
      else if (entry.head.includes(folded(word))) total += 3;
      else if (entry.all.includes(folded(word))) total += 1;
      else return 0;
    }
    return total;
  }

  function element(tag, text) {
    return Object.assign(document.createElement(tag), { textContent: text });
  }

  function hit(entry, word) {
    const link = element("a", entry.symbol ? `${entry.symbol}: ${entry.title}` : entry.title);
    link.href = entry.address;
    const start = Math.max(0, folded(entry.text).indexOf(folded(word)) - 60);
    const excerpt = entry.text.slice(start, start + 220);
    const item = document.createElement("li");
    const dots = [start ? "…" : "", start + 220 < entry.text.length ? "…" : ""];
    item.append(link, " ", element("small", entry.in), element("p", dots.join(excerpt)));
    return item;
  }

  function show() {
    const words = field.value.split(/\s+/).filter(Boolean);
    const found = entries.map((entry) => [score(entry, words), entry]).filter(([points]) => points);
    found.sort((a, b) => b[0] - a[0]);
    document.getElementById("hits").replaceChildren(...found.slice(0, MOST).map(([, entry]) => hit(entry, words[0])));
    const shown = found.length > MOST ? `; the best ${MOST} are shown` : "";
    document.getElementById("count").textContent = words.length
      ? `${found.length} found for “${words.join(" ")}”${shown}.`
      : "Type a word, a symbol such as T_min or beta, or part of a source's title, in Russian too.";
  }

  field.value = new URLSearchParams(location.search).get("q") ?? "";
  field.addEventListener("input", show);
  field.focus();
  show();
})();
