/** The query parameter by which a link names a saved view. */
export const LINK_PARAMETER = 'bookmarkId';

/** The one that says when the view was last changed, as of the link. A view that was never changed has none. */
export const REVISION_PARAMETER = 'bookmarkAt';
