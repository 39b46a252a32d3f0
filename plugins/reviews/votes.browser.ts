// Sends a vote or a report without leaving the page.
import { call } from 'quoin/browser';

document.addEventListener('submit', async (event) => {
  const form = event.target as HTMLFormElement;
  const status = form.closest('.review-votes')?.querySelector('[role=status]');
  if (!status) return;
  event.preventDefault();
  try {
    const { message, count } = await call<{ message: string; count?: number }>(
      form.action,
      new FormData(form),
    );
    status.textContent = message;
    form.querySelector('button > span')?.replaceChildren(String(count));
  } catch (error) {
    status.textContent = (error as Error).message;
  }
});
