package org.dsembench.harness.study.cluster;

import java.io.IOException;
import java.io.StringReader;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.dsembench.harness.io.machine.ShortCommand;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** Reads Grid Engine's queue. */
final class GridEngine {
    /** Lists each task of everybody's jobs, waiting or running. Only the XML form has a job's whole name. */
    private static final List<String> QSTAT = List.of("qstat", "-xml", "-g", "d", "-u", "*", "-s", "prs");

    private GridEngine() {}

    /** PBS has a qsub and a qstat too, but no qconf. */
    static boolean isInstalled() {
        return ShortCommand.isOnPath("qconf");
    }

    static List<QueuedJobs.Task> tasks(List<SentJobs> sent) {
        Set<String> names =
                sent.stream().flatMap(submission -> submission.names().stream()).collect(Collectors.toSet());
        NodeList jobs = listedJobs();
        return IntStream.range(0, jobs.getLength())
                .mapToObj(i -> (Element) jobs.item(i))
                .filter(job -> names.contains(text(job, "JB_name")))
                // A task that is being deleted (d) or is in the error state (E) will make no more runs.
                .filter(job -> !text(job, "state").matches(".*[dE].*"))
                .map(job -> new QueuedJobs.Task(
                        text(job, "JB_name"),
                        text(job, "JB_job_number"),
                        "",
                        text(job, "tasks").isEmpty() ? "" : Integer.toString(Integer.parseInt(text(job, "tasks")) - 1),
                        job.getAttribute("state").equals("pending")))
                .toList();
    }

    private static NodeList listedJobs() {
        ShortCommand.Result reply =
                ShortCommand.run(new ProcessBuilder(QSTAT).redirectErrorStream(true), Duration.ofMinutes(5));
        String failure = "Grid Engine did not say what is still queued:\n" + reply.output();
        if (reply.status() != 0) {
            throw new ClusterException(failure);
        }
        try {
            return DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(new InputSource(new StringReader(reply.output())))
                    .getElementsByTagName("job_list");
        } catch (IOException | SAXException | ParserConfigurationException e) {
            throw new ClusterException(failure);
        }
    }

    private static String text(Element job, String field) {
        Node node = job.getElementsByTagName(field).item(0);
        return node == null ? "" : node.getTextContent();
    }
}
