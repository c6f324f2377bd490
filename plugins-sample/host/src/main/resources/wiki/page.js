const title = document.getElementById("title");
const text = document.getElementById("text");
const preview = document.getElementById("preview");
const status = document.getElementById("status");
let shownText, shownRevision, shownStatus;

// Renders again only when the text or the host's markup has changed.
async function update() {
  document.title = title.textContent = await (await fetch("/title")).text();

  const answer = await fetch("/status");
  const html = await answer.text();
  if (html !== shownStatus) status.innerHTML = shownStatus = html;

  const revision = answer.headers.get("Wiki-Revision");
  if (text.value === shownText && revision === shownRevision) return;
  [shownText, shownRevision] = [text.value, revision];
  const rendered = await fetch("/preview", { method: "POST", body: shownText });
  preview[rendered.ok ? "innerHTML" : "textContent"] = await rendered.text();
}

for (;;) {
  await update().catch(() => {
    status.textContent = "The host does not answer. Is it still running?";
    shownRevision = shownStatus = undefined;
  });
  await new Promise(wake => {
    text.oninput = wake;
    setTimeout(wake, 300);
  });
}
