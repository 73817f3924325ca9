/** Values by name as written, prefix included. The object inherits no property. */
export type XmlAttributes = Readonly<Record<string, string>>;

export interface XmlHandler {
  /** `name` has no namespace prefix; `qualifiedName` is as written. */
  open?(name: string, attributes: XmlAttributes, qualifiedName: string): void;
  /** Text or CDATA inside the root, with references resolved. One run of text can arrive in several calls. */
  text?(text: string): void;
  close?(name: string): void;
}
