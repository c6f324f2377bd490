package dev.mortise.config;

import dev.mortise.internal.values.Text;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/** Parses a file into {@link Node}s, and reads nothing but that file. */
final class XmlReader extends DefaultHandler2 {
  private record Open(Node node, StringBuilder text) {}

  private final Deque<Open> open = new ArrayDeque<>();
  private final int skippedLines;
  private @Nullable Locator locator;
  private @Nullable Node root;

  /** The parser tells where an event ends, so an element starts where the event before it ended. */
  private int lastEventLine;

  private XmlReader(int skippedLines) {
    this.skippedLines = skippedLines;
  }

  static @Nullable Node read(byte[] content, Mistakes mistakes) {
    String text = Decoding.decode(content, mistakes);
    if (text == null) {
      return null;
    }
    String xml = Text.trim(text);
    if (xml.isEmpty()) {
      mistakes.add(0, "The file is empty; the least it can hold is <mortise version=\"1\"/>.");
      return null;
    }
    XmlReader reader = new XmlReader(Decoding.lineBreaks(text.substring(0, text.indexOf(xml))));
    try {
      reader.newParser().parse(new InputSource(new StringReader(xml)), reader);
      return reader.root;
    } catch (SAXException | IOException e) {
      mistakes.add(
          e instanceof SAXParseException at
              ? Math.max(1, at.getLineNumber()) + reader.skippedLines
              : reader.line(),
          "The XML cannot be read. " + e.getMessage());
      return null;
    }
  }

  private SAXParser newParser() {
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      SAXParser parser = factory.newSAXParser();
      parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      parser.setProperty("http://xml.org/sax/properties/lexical-handler", this);
      return parser;
    } catch (ParserConfigurationException | SAXException e) {
      throw new IllegalStateException("The JDK's XML parser lacks a standard setting", e);
    }
  }

  private int line() {
    return (locator == null ? 1 : locator.getLineNumber()) + skippedLines;
  }

  @Override
  public void setDocumentLocator(Locator documentLocator) {
    locator = documentLocator;
  }

  /** Called before any declaration of the DTD is read. */
  @Override
  public void startDTD(String name, @Nullable String publicId, @Nullable String systemId)
      throws SAXException {
    throw new SAXException("DTDs and external entities are refused; remove the <!DOCTYPE>.");
  }

  @Override
  public void startElement(String uri, String localName, String name, Attributes attributes) {
    Node node =
        new Node(
            uri.isEmpty() ? localName : "{" + uri + "}" + localName,
            open.isEmpty() ? line() : lastEventLine);
    for (int i = 0; i < attributes.getLength(); i++) {
      if (!attributes.getURI(i).equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)
          || !attributes.getLocalName(i).endsWith("chemaLocation")) {
        node.attributes.put(attributes.getQName(i), Text.trim(attributes.getValue(i)));
      }
    }
    if (open.isEmpty()) {
      root = node;
    } else {
      open.element().node.children.add(node);
    }
    open.push(new Open(node, new StringBuilder()));
    lastEventLine = line();
  }

  @Override
  public void endElement(String uri, String localName, String name) {
    Open ended = open.pop();
    String text = ended.text.toString();
    boolean keepsSpaces =
        ended.node.get("trim", "").equals("false") && ended.node.children.isEmpty();
    ended.node.text = Text.plain(keepsSpaces ? text : Text.trim(text));
    lastEventLine = line();
  }

  @Override
  public void characters(char[] characters, int start, int length) {
    open.element().text.append(characters, start, length);
    lastEventLine = line();
  }

  @Override
  public void comment(char[] characters, int start, int length) {
    lastEventLine = line();
  }
}
