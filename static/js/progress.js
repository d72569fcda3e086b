// While the server works through an import, show how far it has come.
for (const status of document.querySelectorAll("[data-progress]")) {
  status.closest("form").addEventListener("submit", () => {
    status.textContent = "Reading the file…";
    const timer = setInterval(async () => {
      const answer = await fetch(status.dataset.progress);
      const done = answer.ok && (await answer.text());
      if (done) status.textContent = `${done}…`;
    }, 700);
    addEventListener("pagehide", () => {
      clearInterval(timer);
      status.textContent = "";
    });
  });
}
