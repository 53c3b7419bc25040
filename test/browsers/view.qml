// A bare web view, as Plasma 5's wallpapers have, which takes its orders from a server. The runner fills in the address.
import QtQuick 2.15
import QtQuick.Window 2.15
import QtWebEngine 1.10

Window {
    width: 640
    height: 360
    visible: true

    property var logged: []

    function answer(value) {
        const request = new XMLHttpRequest();
        request.onreadystatechange = () => {
            if (request.readyState === XMLHttpRequest.DONE) obey(JSON.parse(request.responseText));
        };
        request.open("POST", "ADDRESS");
        request.send(JSON.stringify({ value: value, logged: logged.splice(0) }));
    }

    function obey(order) {
        if (order.expression) view.runJavaScript(order.expression, answer);
        else if (order.picture) view.grabToImage((image) => answer(image.saveToFile(order.picture)));
        else {
            logged = [];
            view.url = order.url;
            answer(null);
        }
    }

    WebEngineView {
        id: view
        anchors.fill: parent
        onJavaScriptConsoleMessage: if (level !== WebEngineView.InfoMessageLevel) logged.push(message)
    }

    Component.onCompleted: answer(null)
}
