export default {
  base: "./",
  // Vite does not look inside a worker for the packages to prepare, and would reload the page on meeting them.
  optimizeDeps: { entries: ["src/worker.js"] },
};
