// Asks the server, and shows each query's time or why it failed.
import {element, tableRow} from './panel.js';

const QUERIES_SHOWN = 8;
const failures = new Set();

function showFailures() {
  const latest = [...failures].at(-1);
  element('failure').hidden = !latest;
  const others = failures.size > 1 ? ` Failed requests: ${failures.size}.` : '';
  element('cause').textContent = latest ? latest.message + others : '';
}

// Shows the message until the user asks to try again, or the answer is no longer wanted.
function showFailure(message, signal) {
  return new Promise(resolve => {
    const failure = {message, end() {
      failures.delete(failure);
      showFailures();
      resolve();
    }};
    signal?.addEventListener('abort', failure.end);
    failures.add(failure);
    showFailures();
  });
}
element('retry').addEventListener('click', () => [...failures].forEach(failure => failure.end()));

function showTime(label, response) {
  const milliseconds = response.headers.get('Server-Timing')?.match(/dur=([\d.]+)/)[1];
  if (!milliseconds) return;
  element('queries').prepend(tableRow(label, `${milliseconds} ms`));
  element('queries').children[QUERIES_SHOWN]?.remove();
}

// Gives what read() makes of the response, or null once the signal says that it is not wanted.
// It never rejects: after a failure it waits for the user.
export async function request(path, label, {signal, read = response => response.json()} = {}) {
  while (!signal?.aborted) {
    let cause;
    try {
      const response = await fetch(path, {signal});
      const body = await (response.ok ? read(response) : response.text());
      if (signal?.aborted) break;
      if (response.ok) {
        showTime(label, response);
        return body;
      }
      cause = `${body.trim().replace(/\.$/, '') || `Status ${response.status}`}.`;
    } catch (error) {
      cause = error instanceof TypeError
        ? 'The server does not answer. Is make demo-map still running?' : `${error.message}.`;
    }
    if (!signal?.aborted) await showFailure(`Could not load ${label}. ${cause}`, signal);
  }
  return null;
}
