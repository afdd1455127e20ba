// The first page: drafts that were never saved, and a PDF that is dropped on it.
"use strict";

(() => {
  const list = document.getElementById("cases");
  for (const name of Drafts.names()) {
    let item = [...list.children].find((each) => each.dataset.name === name);
    if (!item) {
      item = list.appendChild(document.createElement("li"));
      const href = `edit?${new URLSearchParams({ name, start: "" })}`;
      item.append(Object.assign(document.createElement("a"), { href, textContent: name }));
    }
    item.append(" ", Object.assign(document.createElement("span"), { className: "badge", textContent: "unsaved changes" }));
  }

  // A new case must not take the name, and so the typing, of one that is not saved yet.
  const taken = new Set([...list.children].map((item) => item.dataset.name ?? item.firstChild.textContent));
  for (const link of [...document.querySelectorAll('a[href*="start="]')].filter((each) => !list.contains(each))) {
    const address = new URL(link.href);
    const stem = address.searchParams.get("start") || "drive";
    for (let number = 2; taken.has(address.searchParams.get("name")); number += 1) address.searchParams.set("name", `${stem}-${number}.toml`);
    link.href = address;
  }

  const form = document.getElementById("receive");
  form.addEventListener("change", () => form.submit());
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    form.pdf.files = event.dataTransfer.files;
    if (form.pdf.files.length) form.submit();
  });
})();
