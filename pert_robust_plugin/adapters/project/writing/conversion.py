"""An .mpp plan as Project XML, written by MPXJ."""

from pathlib import PurePath

from pert_robust_plugin.adapters.project.java import (
    Java,
    initialise_meanwhile,
    java_class,
    java_faults,
    written_by,
)
from pert_robust_plugin.adapters.project.xml_text import XmlText

_WRITER = "org.mpxj.mspdi.MSPDIWriter"


def prepare_conversion() -> None:
    """The writer takes longer to set up than a plan takes to analyse, so the two go side by side."""
    initialise_meanwhile(_WRITER, "org.mpxj.ProjectFile")


def as_project_xml(name: str, project: Java) -> XmlText:
    remedy = "In Project, use Save As with the type XML, and enrich that file."
    with java_faults(name, "the plan could not be converted to Project XML", remedy):
        # MPXJ would call every plan "project.xml", and ProjectLibre opens only one plan of a name.
        project.getProjectProperties().setName(f"{PurePath(name).stem}.xml")
        writer = java_class(_WRITER)()
        # Splits and work contours exist only in the timephased data.
        writer.setWriteTimephasedData(True)
        return XmlText.of(name, written_by(writer, project))
