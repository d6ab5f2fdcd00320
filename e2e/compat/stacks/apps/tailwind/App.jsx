import * as Dialog from '@radix-ui/react-dialog';
import './style.css';

export default function App() {
  return (
    <div data-testid="app" className="space-y-4 p-4">
      <h1 className="text-2xl font-bold">Orders</h1>
      <Dialog.Root>
        <Dialog.Trigger className="rounded-lg border bg-[#0055aa] px-4 py-2 text-white shadow">
          Open
        </Dialog.Trigger>
        <Dialog.Portal>
          <Dialog.Overlay className="fixed inset-0 bg-black/40" />
          <Dialog.Content className="fixed top-1/2 left-1/2 w-80 -translate-1/2 rounded-xl bg-white p-6 text-slate-700">
            <Dialog.Title className="text-lg">New order</Dialog.Title>
            <Dialog.Description>Give it a name.</Dialog.Description>
            <input aria-label="Name" className="border p-1" />
            <Dialog.Close className="ml-2 underline">Done</Dialog.Close>
          </Dialog.Content>
        </Dialog.Portal>
      </Dialog.Root>
    </div>
  );
}
