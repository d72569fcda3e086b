// Clear the inputs whose example values the server no longer uses. A live form updates only its
// answer, so they would otherwise stay on show. See fatigue/views/examples.py.
document.addEventListener("htmx:oobAfterSwap", () => {
  for (const notice of document.querySelectorAll("[data-cleared]")) {
    for (const name of notice.dataset.cleared.split(" ")) document.getElementById(name).value = "";
    delete notice.dataset.cleared;
  }
});
