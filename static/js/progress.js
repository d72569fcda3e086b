// While the server runs an import, poll for the import's progress and show it.
// Each [data-progress] element sits in the import's form, and holds the URL to poll.
const POLL_INTERVAL_MS = 700;

async function showProgress(statusElement) {
  const response = await fetch(statusElement.dataset.progress);
  if (!response.ok) return;
  const text = await response.text(); // Empty until the first batch is done.
  if (text) statusElement.textContent = `${text}…`;
}

for (const statusElement of document.querySelectorAll("[data-progress]")) {
  statusElement.closest("form").addEventListener("submit", () => {
    statusElement.textContent = "Reading the file…";
    const timer = setInterval(() => showProgress(statusElement), POLL_INTERVAL_MS);
    // The Back button can restore this page as it was left, so reset it on leaving.
    addEventListener("pagehide", () => {
      clearInterval(timer);
      statusElement.textContent = "";
    });
  });
}
