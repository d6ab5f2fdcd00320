function isMethod(holder: object | null, key: string): boolean {
  const own = holder && Object.getOwnPropertyDescriptor(holder, key);
  return own ? typeof own.value === 'function' : !!holder && isMethod(Object.getPrototypeOf(holder), key);
}

/** Whether the element offers this property. Methods, and what every element has, are never set. */
function takesProp(element: HTMLElement, key: string): boolean {
  if (key in HTMLElement.prototype || key === 'modules' || key === 'env') return false;
  const { elementProperties: declared } = element.constructor as { elementProperties?: Map<string, unknown> };
  return declared?.has(key) ?? (key in element && !isMethod(Object.getPrototypeOf(element), key));
}

/** Sets props as properties too, so that an element which knows nothing of `env` can be driven. */
export function assignProps(element: HTMLElement, props: object, previous: object = {}): void {
  for (const key of Object.keys({ ...previous, ...props })) {
    if (takesProp(element, key)) Reflect.set(element, key, Reflect.get(props, key));
  }
}
