import inspect
from unittest.mock import Mock

import depthviz.app.background.waiting  # noqa: F401  it changes how Streamlit treats timers


def test_streamlit_still_has_its_private_names():
    from streamlit import net_util
    from streamlit.runtime import Runtime, scriptrunner
    from streamlit.runtime.media_file_manager import MediaFileManager
    from streamlit.runtime.runtime import AsyncObjects
    from streamlit.web import cli
    from streamlit.web.server import server_util

    assert "net_util.get_external_ip" in inspect.getsource(server_util) and net_util.get_external_ip
    assert "net_util.get_internal_ip" in inspect.getsource(server_util) and net_util.get_internal_ip
    assert Runtime.is_active_session and cli.main and scriptrunner.get_script_run_ctx
    assert Runtime.close_session and Runtime._get_async_objs and "eventloop" in AsyncObjects._fields
    assert Runtime.media_file_mgr and MediaFileManager.remove_orphaned_files
    context = inspect.getsource(scriptrunner.ScriptRunContext)
    assert all(name in context for name in ("session_id", "fragment_ids_this_run", "cached_message_hashes", "_enqueue"))


def test_a_timer_never_replaces_a_page_that_is_still_being_sent():
    from streamlit.proto.ClientState_pb2 import ClientState
    from streamlit.runtime.app_session import AppSession

    def starts_anew(runner, **request):
        session = Mock(_scriptrunner=runner)
        AppSession.request_rerun(session, ClientState(fragment_id="progress", **request))
        return session._create_scriptrunner.called

    ended = Mock(request_rerun=lambda _: False)
    assert not starts_anew(ended, is_auto_rerun=True)
    assert starts_anew(None, is_auto_rerun=True) and starts_anew(ended)
