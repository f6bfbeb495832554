package discern.io.format.xdf;

import discern.data.Layout;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.format.ChannelKinds;
import discern.io.internal.Names;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of the XML that starts or ends a stream. */
record XdfHeader(Element root) {
  /** Empty if the text is not XML. A document type could refer to other files, so none is taken. */
  static Optional<XdfHeader> parse(String xml) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "100");
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return Optional.of(
          new XdfHeader(
              builder.parse(new InputSource(new StringReader(xml))).getDocumentElement()));
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    } catch (SAXException | IOException malformed) {
      return Optional.empty();
    }
  }

  /** The elements at the end of a path of names. */
  List<XdfHeader> all(String... path) {
    List<XdfHeader> found = List.of(this);
    for (String name : path) {
      List<XdfHeader> children = new ArrayList<>();
      for (XdfHeader parent : found) {
        for (Node node = parent.root.getFirstChild(); node != null; node = node.getNextSibling()) {
          if (node instanceof Element element && element.getTagName().equals(name)) {
            children.add(new XdfHeader(element));
          }
        }
      }
      found = children;
    }
    return found;
  }

  /** Empty if there is no such element. */
  String text(String... path) {
    return all(path).stream().findFirst().map(e -> e.root.getTextContent().strip()).orElse("");
  }

  /** NaN if there is no such number. */
  double number(String name) {
    return Names.number(text(name));
  }

  /** The channels as described; numbered where the description does not fit their count. */
  List<Channel> channels(int count, double rate) {
    List<XdfHeader> described = all("desc", "channels", "channel");
    if (described.size() != count) {
      return Channel.named(Layout.numbered(count), rate, "");
    }
    List<Channel> channels = new ArrayList<>();
    for (XdfHeader entry : described) {
      String name =
          Stream.of(entry.text("label"), entry.text("name"), Integer.toString(channels.size() + 1))
              .filter(text -> !text.isEmpty())
              .findFirst()
              .orElseThrow();
      String type = entry.text("type");
      Channel channel = new Channel(name, rate, unit(entry.text("unit"), type), false);
      channels.add(
          type.matches("(?i)|eeg")
              ? channel
              : type.matches("(?i)markers?|trig(gers?)?|trg|stim")
                  ? channel.asTrigger()
                  : channel.asAuxiliary(DataFile.excerpt(type)));
    }
    return ChannelKinds.withSignal(channels);
  }

  /** MNE-LSL writes a voltage's unit as its power of ten. */
  private static String unit(String written, String type) {
    return type.matches("(?i)e[eomc]g")
        ? Map.of("0", "V", "-3", "mV", "-6", "µV", "-9", "nV").getOrDefault(written, written)
        : written;
  }
}
