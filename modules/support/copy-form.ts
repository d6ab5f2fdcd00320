/** The fields of a form as they are now. Its constructor takes an element, and not another `FormData`. */
export function copyForm(form: FormData): FormData {
  const copy = new FormData();
  form.forEach((value, name) => copy.append(name, value));
  return copy;
}
