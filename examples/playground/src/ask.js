/** Runs the work off the page's thread. A new question ends the work on an old one, whose answer then never comes. */
let worker;
let isBusy = false;

export function ask(question) {
  if (isBusy) worker.terminate();
  if (isBusy || !worker) worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  isBusy = true;
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => {
      isBusy = false;
      resolve(data);
    };
    worker.onerror = ({ message = "its worker did not start" }) => reject(new Error(message));
    worker.postMessage(question);
  });
}
