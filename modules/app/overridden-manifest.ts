import { fetchDocument } from '../documents/fetch-document.ts';
import { messageOf } from '../support/message-of.ts';
import { AppError } from './errors.ts';
import type { FeedHost } from './feed-source.ts';
import { type AppManifest, parseManifest } from './manifest.ts';

/** The build of the manifest at `url`, with the portal's own settings for the app where `findListed` gives one. */
export async function overriddenManifest(
  appKey: string,
  url: string,
  host: FeedHost,
  findListed: () => Promise<AppManifest | undefined>,
): Promise<AppManifest> {
  try {
    const { content, baseUrl } = await fetchDocument(
      url,
      (read) => host.request({ url }, read),
      host.config.limits,
    );
    const local = parseManifest(content, { source: url, baseUrl });
    const listed = await findListed();
    return { ...local, appKey, config: listed?.config ?? local.config, roles: listed?.roles ?? local.roles };
  } catch (cause) {
    const problem = `it is overridden in this tab. Start that server, or reset the override. ${messageOf(cause)}`;
    throw new AppError(appKey, 'resolve', problem, { cause });
  }
}
