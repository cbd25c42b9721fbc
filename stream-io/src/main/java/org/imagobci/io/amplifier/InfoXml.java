package org.imagobci.io.amplifier;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.imagobci.core.ImagoException;

/** The texts of an LSL {@code <info>} document. */
final class InfoXml {
  private static final int DEEPEST_PATH = 8;
  private static final String CHANNEL = "desc/channels/channel";

  private final Map<String, String> header = new HashMap<>();
  private final Map<String, String> details = new HashMap<>();
  private final List<Map<String, String>> channels = new ArrayList<>();

  private InfoXml() {}

  static InfoXml parse(String xml) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    // liblsl passes on control characters, which XML forbids.
    String legal =
        xml.replaceAll("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F]|&#([01]?\\d|2\\d|3[01]);", " ");
    InfoXml info = new InfoXml();
    try {
      info.read(factory.createXMLStreamReader(new StringReader(legal.strip())));
    } catch (XMLStreamException e) {
      throw new ImagoException("The stream's description is not well-formed XML.", e);
    }
    return info;
  }

  StreamFacts facts() {
    return new StreamFacts(
        text("name"),
        text("type"),
        text("source_id"),
        number("nominal_srate"),
        (int) number("channel_count"),
        text("channel_format"),
        channels,
        details);
  }

  private void read(XMLStreamReader reader) throws XMLStreamException {
    List<String> path = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    while (reader.hasNext()) {
      switch (reader.next()) {
        case XMLStreamConstants.START_ELEMENT -> {
          path.add(reader.getLocalName());
          text.setLength(0);
          if (belowRoot(path).equalsIgnoreCase(CHANNEL)) {
            channels.add(new HashMap<>());
          }
        }
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA ->
            text.append(reader.getText());
        case XMLStreamConstants.END_ELEMENT -> {
          keep(belowRoot(path), text.toString().strip());
          path.remove(path.size() - 1);
          text.setLength(0);
        }
        default -> {}
      }
    }
  }

  private void keep(String path, String text) {
    if (text.isEmpty()) {
      return;
    }
    String lower = path.toLowerCase(Locale.ROOT);
    if (lower.startsWith(CHANNEL + "/")) {
      channels.get(channels.size() - 1).putIfAbsent(lower.substring(CHANNEL.length() + 1), text);
    } else if (path.startsWith("desc/")) {
      details.putIfAbsent(path.substring("desc/".length()), text);
    } else {
      header.putIfAbsent(path, text);
    }
  }

  private static String belowRoot(List<String> path) {
    return path.size() > DEEPEST_PATH ? "" : String.join("/", path.subList(1, path.size()));
  }

  private String text(String name) {
    return header.getOrDefault(name, "");
  }

  private double number(String name) {
    try {
      return Double.parseDouble(header.getOrDefault(name, "0").replace(',', '.'));
    } catch (NumberFormatException e) {
      throw new ImagoException(
          "The stream's " + name + " is '" + text(name) + "'; a number was expected.", e);
    }
  }
}
