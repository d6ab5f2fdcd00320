import * as Dialog from '@radix-ui/react-dialog';
import * as Select from '@radix-ui/react-select';
import { createRoot } from 'react-dom/client';
import './style.css';

function App({ container }) {
  return (
    <Dialog.Root>
      <Dialog.Trigger>Open</Dialog.Trigger>
      <Dialog.Portal container={container}>
        <Dialog.Content className="dialog">
          <Dialog.Title>New order</Dialog.Title>
          <Dialog.Description>Give it a priority.</Dialog.Description>
          <Select.Root defaultValue="Low">
            <Select.Trigger aria-label="Priority">
              <Select.Value />
            </Select.Trigger>
            <Select.Portal container={container}>
              <Select.Content className="options" position="popper">
                {['Low', 'High'].map((name) => (
                  <Select.Item key={name} value={name}>
                    <Select.ItemText>{name}</Select.ItemText>
                  </Select.Item>
                ))}
              </Select.Content>
            </Select.Portal>
          </Select.Root>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

export function renderApp(element, { env }) {
  const root = createRoot(element);
  root.render(<App container={env.config.environment.inBody ? undefined : env.overlayRoot} />);
  return () => root.unmount();
}
