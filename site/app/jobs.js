// Following a solve, a sweep or a batch: its progress, its Stop button and its outcome.
"use strict";

const Jobs = (() => {
  const KEY = `job ${document.body.dataset.folder} ${new URLSearchParams(location.search).get("name")}`;
  const outcome = document.getElementById("outcome");
  const [staleNote, shown] = outcome.children;
  const stop = (id) => fetch(`jobs/${id}/stop`, { method: "POST" }).catch(() => null);

  // Gives the job's reply. `ask` fetches an address, and throws if that is refused.
  async function follow(id, bar, ask) {
    const [progress, words, button] = bar.children;
    button.onclick = () => stop(id);
    progress.removeAttribute("value");
    words.textContent = "Starting";
    bar.hidden = false;
    try {
      for (;;) {
        const reply = await (await ask(`jobs/${id}`)).json();
        if (!reply.running) return reply;
        if (reply.total) progress.value = reply.done / reply.total;
        if (reply.done) words.textContent = reply.total ? `${reply.done} of ${reply.total} rows` : `${reply.done} designs tried`;
      }
    } finally {
      bar.hidden = true;
    }
  }

  // A sweep or a batch goes on beside the typing, and after a reload.
  async function followAside(id, ask, isStale = false) {
    sessionStorage.setItem(KEY, id);
    outcome.hidden = true;
    staleNote.hidden = !isStale;
    try {
      shown.innerHTML = (await follow(id, document.getElementById("job"), ask)).outcome;
      outcome.hidden = false;
      outcome.scrollIntoView({ block: "nearest" });
    } finally {
      sessionStorage.removeItem(KEY);
    }
  }

  function markStale() {
    staleNote.hidden = false;
  }

  outcome.querySelector("button").addEventListener("click", () => (outcome.hidden = true));

  return { follow, followAside, markStale, stop, running: () => sessionStorage.getItem(KEY) };
})();
