"""The course as one HTML file that needs no server and no network."""

from depthviz.app.learn import demos
from depthviz.app.learn.contents import contents, query_of
from depthviz.app.learn.exercises import exercises
from depthviz.app.player import export
from depthviz.support.parallel import Progress


def course_html(progress: Progress | None = None) -> str:
    course = contents(progress)
    runs = {}
    for demo in [demos.GAUSSIAN, *(task.demo for task in exercises() if task.demo)]:
        cloud, run, depths = demos.solved(demo)
        runs[query_of(demo)] = export.for_player(run, cloud, depths=depths, name=query_of(demo))
    return export.standalone("Data depth and bandits", "course/file.js", {"course": course, "runs": runs})
