package dev.mantle.cli.testing;

import dev.mantle.application.simulation.TestReport;
import dev.mantle.cli.terminal.PrintableText;
import dev.mantle.domain.MantleException;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes test results in the XML that CI systems read. */
final class JunitReport {
    private JunitReport() {}

    static void write(List<TestSuiteResult> suites, Path file) {
        try {
            StringWriter text = new StringWriter();
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            xml.writeStartDocument("UTF-8", "1.0");
            xml.writeStartElement("testsuites");
            for (TestSuiteResult suite : suites) {
                write(suite, xml);
            }
            xml.writeEndDocument();
            xml.close();
            Path folder = file.getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.writeString(file, text + "\n");
        } catch (IOException | XMLStreamException e) {
            throw new MantleException(
                    "cannot write the report to " + file + " (" + e.getMessage()
                            + "); give --junit a file that can be written",
                    e);
        }
    }

    private static void write(TestSuiteResult suite, XMLStreamWriter xml) throws XMLStreamException {
        xml.writeStartElement("testsuite");
        xml.writeAttribute("name", legal(suite.file()));
        xml.writeAttribute("tests", String.valueOf(suite.results().size()));
        xml.writeAttribute("failures", String.valueOf(suite.failed()));
        xml.writeAttribute("errors", "0");
        for (TestReport.Result result : suite.results()) {
            xml.writeStartElement("testcase");
            xml.writeAttribute("classname", legal(suite.file()));
            xml.writeAttribute("name", legal(result.name()));
            xml.writeAttribute(
                    "time", BigDecimal.valueOf(result.took().toMillis(), 3).toPlainString());
            if (!result.passed()) {
                List<String> lines = result.failures().stream()
                        .flatMap(String::lines)
                        .map(JunitReport::legal)
                        .toList();
                xml.writeStartElement("failure");
                xml.writeAttribute("message", lines.stream().findFirst().orElse(""));
                xml.writeCharacters(String.join("\n", lines));
                xml.writeEndElement();
            }
            xml.writeEndElement();
        }
        xml.writeEndElement();
    }

    /** XML has no way to write most control characters, nor the two non-characters. */
    private static String legal(String text) {
        return PrintableText.line(text).replaceAll("[\\x{FFFE}\\x{FFFF}]", "?");
    }
}
