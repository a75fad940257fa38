"""The course as one HTML file that needs no server and no network."""

from depthviz.app.learn import scenes
from depthviz.app.learn.contents import contents, query_of
from depthviz.app.learn.exercises import exercises
from depthviz.app.player import export
from depthviz.support.parallel import Progress


def course_html(progress: Progress | None = None) -> str:
    course = contents(progress)
    runs = {}
    for scene in [scenes.GAUSSIAN, *(task.scene for task in exercises() if task.scene)]:
        cloud, run, depths = scenes.solved(scene)
        runs[query_of(scene)] = export.for_player(run, cloud, depths=depths, name=query_of(scene))
    return export.standalone("Data depth and bandits", "course/file.js", {"course": course, "runs": runs})
