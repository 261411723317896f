// Keeps an unfinished job's page current. The cancel button is left alone, so that it keeps the focus.
const PAUSE = 1000;

async function refresh() {
  const reply = await fetch(location.href);
  if (!reply.ok) return;
  const fresh = new DOMParser().parseFromString(await reply.text(), "text/html");
  if (!fresh.getElementById("job-progress")) return location.reload();
  for (const part of document.querySelectorAll("[data-live]")) {
    const next = fresh.getElementById(part.id);
    if (!part.isEqualNode(next)) part.replaceWith(next);
  }
}

async function poll() {
  // A server that is restarting answers a later poll.
  if (!document.hidden) await refresh().catch(() => {});
  setTimeout(poll, PAUSE);
}

setTimeout(poll, PAUSE);
