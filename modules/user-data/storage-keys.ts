export type Kind = 'settings' | 'bookmarks' | 'flags';

interface KeyOwner {
  navigation: { basename: string };
  auth: { account: { id: string } | null };
}

/** How the keys of one account's records begin. The basename keeps two portals on one origin apart. */
export function keyPrefix({ navigation, auth }: KeyOwner, kind: Kind): string {
  const owner = [navigation.basename, auth.account?.id ?? ''].map(encodeURIComponent);
  return `portico.${kind}:${owner.join(':')}:`;
}
