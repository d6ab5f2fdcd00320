// An app as Fusion's guides have one written. It knows nothing of Portico. Its data is fictional.
import { enableNavigation } from '@equinor/fusion-framework-module-navigation';
import { FusionContextSearchError } from '@equinor/fusion-framework-module-context/errors.js';
import { makeComponent, useAppEnvironmentVariables, useAppModule } from '@equinor/fusion-framework-react-app';
import { enableBookmark, useCurrentBookmark } from '@equinor/fusion-framework-react-app/bookmark';
import { useCurrentContext } from '@equinor/fusion-framework-react-app/context';
import { useCurrentUser, useFramework } from '@equinor/fusion-framework-react-app/framework';
import { useHttpClient } from '@equinor/fusion-framework-react-app/http';
import { useAccessToken } from '@equinor/fusion-framework-react-app/msal';
import { useRouter } from '@equinor/fusion-framework-react-app/navigation';
import { useAppSetting } from '@equinor/fusion-framework-react-app/settings';
import { enableContext } from '@equinor/fusion-framework-react-module-context';
import { StrictMode, Suspense, useCallback, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Link, Outlet, RouterProvider, useParams } from 'react-router-dom';

const TOKEN_REQUEST = { scopes: ['api://projects/.default'] };

const Fact = ({ name, children }) => (
  <p>
    {name}: <output aria-label={name}>{children}</output>
  </p>
);

function Calls() {
  const projects = useHttpClient('projects');
  const { serviceDiscovery } = useFramework().modules;
  const { token } = useAccessToken(TOKEN_REQUEST);
  const [summary, setSummary] = useState();
  const [service, setService] = useState();
  useEffect(() => {
    void projects.json('/p-1001/summary').then(setSummary);
    void serviceDiscovery.resolveService('projects').then(setService);
  }, [projects, serviceDiscovery]);
  return (
    <>
      <Fact name="User">{useCurrentUser()?.name}</Fact>
      <Fact name="Region">{useAppEnvironmentVariables().value.region}</Fact>
      <Fact name="Token">{token && `${token.split('.').length} parts`}</Fact>
      <Fact name="Service">{service?.uri}</Fact>
      <Fact name="Summary">{summary && 'loaded'}</Fact>
    </>
  );
}

function Facility() {
  const { currentContext, setCurrentContext } = useCurrentContext();
  const event = useAppModule('event');
  const [outcome, setOutcome] = useState('');
  const [locked, setLocked] = useState(false);
  useEffect(
    () => event.addEventListener('onCurrentContextChange', (change) => locked && change.preventDefault()),
    [event, locked],
  );
  const choose = (id) =>
    setCurrentContext(id).then(
      (item) => setOutcome(`took ${item.id}`),
      () => setOutcome(`refused ${id}`),
    );
  const notify = () => void event.dispatchEvent('onNotification', { detail: { title: 'Round finished' } });
  return (
    <>
      <Fact name="Facility">{currentContext?.id ?? 'none'}</Fact>
      <Fact name="Outcome">{outcome}</Fact>
      {['f1', 'f2', 'f3'].map((id) => (
        <button key={id} type="button" onClick={() => choose(id)}>
          Go to {id}
        </button>
      ))}
      <button type="button" onClick={notify}>
        Finish
      </button>
      <label>
        Locked <input type="checkbox" checked={locked} onChange={() => setLocked(!locked)} />
      </label>
    </>
  );
}

function Kept() {
  const [dense, setDense] = useAppSetting('dense', false);
  const [topic, setTopic] = useState('');
  const { currentBookmark } = useCurrentBookmark(useCallback(() => ({ topic }), [topic]));
  useEffect(() => {
    if (currentBookmark) setTopic(currentBookmark.payload.topic);
  }, [currentBookmark]);
  return (
    <>
      <button type="button" aria-pressed={!!dense} onClick={() => setDense(!dense)}>
        Dense
      </button>
      <label>
        Topic <input value={topic} onChange={({ target }) => setTopic(target.value)} />
      </label>
    </>
  );
}

function Layout() {
  const navigation = useAppModule('navigation');
  return (
    <>
      <Outlet />
      <Link to="/">All rounds</Link> <Link to="/rounds/7">Round 7</Link>
      <button type="button" onClick={() => navigation.push('/rounds/8')}>
        Next round
      </button>
      <Calls />
      <Facility />
      <Kept />
    </>
  );
}

const Round = () => <Fact name="Page">round {useParams().id}</Fact>;

const routes = [
  {
    path: '/',
    element: <Layout />,
    children: [
      { index: true, element: <Fact name="Page">list</Fact> },
      { path: 'rounds/:id', element: <Round /> },
    ],
  },
];

const App = () => <RouterProvider router={useRouter(routes)} />;

const configure = (configurator, { env, fusion }) => {
  if (env.config.environment.broken) throw new Error('The rounds are not set up.');
  configurator.useFrameworkServiceClient('projects');
  enableNavigation(configurator, env.basename);
  enableBookmark(configurator);
  enableContext(configurator, (builder) => {
    builder.setContextType(['facility']);
    // Like many, it takes for granted a field that all real items have.
    builder.setValidateContext(({ type, title }) => title.length > 0 && type.id.toLowerCase() === 'facility');
    builder.setContextFilter((items) => {
      if (items.length === 0) throw new FusionContextSearchError({ title: 'No such facility' });
      return items.filter(({ title }) => title !== 'Ridge mast');
    });
  });
  const note = (state) => (document.documentElement.dataset.rounds = state);
  configurator.addConfig({
    module: {
      name: 'rounds',
      initialize: () => ({ state: note(`started for ${fusion.modules.auth.account.name}`) }),
      dispose: () => void note('disposed'),
    },
  });
};

export function renderApp(element, args) {
  const Root = makeComponent(<App />, args, configure);
  const root = createRoot(element);
  root.render(
    <StrictMode>
      <Suspense>
        <Root />
      </Suspense>
    </StrictMode>,
  );
  return () => root.unmount();
}
